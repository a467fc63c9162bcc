"""What surrounds the pages: tabs, menus, toolbar, banners and status bar."""
