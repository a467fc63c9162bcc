"""Plain building blocks: text, tables, actions and file dialogs."""
