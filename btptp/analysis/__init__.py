"""Questions asked of a problem or its front. Nothing here needs the dashboard."""
