"""Do the paper's results carry over to other update rules and payoffs?"""
