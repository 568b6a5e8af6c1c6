"""Single-equation estimation: least squares, instruments, and the tests that go with them."""
