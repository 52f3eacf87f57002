"""Small grammars for the trade's figures and phrases. None of them knows an exchange."""
