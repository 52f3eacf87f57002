"""The release number, recorded with every run."""

VERSION = "1.0.0"
