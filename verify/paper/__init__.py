"""The numbered statements of Garg, Kulkarni and Murhekar's paper, as things that can be checked."""
