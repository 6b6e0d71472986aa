"""The release of Netlift."""

VERSION = "1.1.0"
