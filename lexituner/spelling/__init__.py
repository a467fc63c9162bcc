"""First pronunciations for words that have none: from a spelling table, the letters, or a G2P program."""
