"""SLG resolution: consumers are suspended and resumed, and loops through negation are delayed."""
