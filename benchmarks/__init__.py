"""Speed, each figure beside its baseline, on inputs that are generated here. See docs/speed.md."""
