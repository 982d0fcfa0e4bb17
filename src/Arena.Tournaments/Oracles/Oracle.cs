namespace Arena.Tournaments.Oracles;

/// <summary>A solved model. Only the host holds one.</summary>
internal abstract class Oracle(string hash, Solved solved)
{
    /// <summary>A gap below this share of the value is rounding error: the two actions are tied.</summary>
    protected const double Tie = 1e-11;

    /// <summary>The hash of the model's content.</summary>
    public string Hash => hash;

    /// <summary>V* by state, or p.</summary>
    public double[] Values { get; } = solved.Values;

    /// <summary>An optimal action by state, or the optimal gain.</summary>
    public int[] Policy { get; } = solved.Policy;

    /// <summary>The optimal cost from the model's own start.</summary>
    public abstract double StartValue { get; }
}

/// <summary>What a solver found.</summary>
internal sealed record Solved(double[] Values, int[] Policy);
