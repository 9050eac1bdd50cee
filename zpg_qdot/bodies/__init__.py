"""Bodies along which the edge state varies: a user's streamline, and the shapes of Savage and Jaeck."""
