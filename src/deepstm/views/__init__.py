"""Results as text, JSON, CSV, drawings and reports. No engineering arithmetic is done here."""
