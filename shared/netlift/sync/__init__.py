"""What both ends of a sync agree on. docs/sync.md describes the protocol."""
