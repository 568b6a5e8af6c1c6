"""Series from statistics services and saved downloads, as a sources file maps them."""
