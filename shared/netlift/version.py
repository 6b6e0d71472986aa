"""The release of Netlift."""

VERSION = "1.0.0"
