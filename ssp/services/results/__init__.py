"""Results as JSON data, which every skin hands on unchanged."""
