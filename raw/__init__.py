"""What comes in: file formats, statistics services, untouched source bytes and the sample."""
