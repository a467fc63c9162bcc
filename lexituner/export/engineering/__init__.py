"""What a speech engineer takes away: training data, and exceptions for a synthesiser."""
