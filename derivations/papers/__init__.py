"""The five papers, each a study file like any user's."""

PAPERS = ("stopped-tests", "test-planning", "survivability", "wear", "protection")
