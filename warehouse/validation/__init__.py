"""Great Expectations suites that gate publication, and what they find."""
