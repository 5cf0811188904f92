"""Why does the slope fail for addition?"""
