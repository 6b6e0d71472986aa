"""Tag readers, measuring boards and scales, on a serial port or typing as a keyboard."""
