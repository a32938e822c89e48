"""What plans mean: status, work lists, comparisons, moves, risk and the study."""
