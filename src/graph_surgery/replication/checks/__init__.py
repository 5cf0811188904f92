"""Checks that share no solver code with the engine. They only ask it for its answers."""
