"""An event, arranged for a page. Nothing here knows of a request, so the site and the audit pack share it."""
