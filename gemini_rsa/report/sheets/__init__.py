"""What a report says, as titled tables that any format can render."""
