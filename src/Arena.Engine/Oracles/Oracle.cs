namespace Arena.Engine;

/// <summary>A solved model. Only the host holds one.</summary>
internal abstract class Oracle(string hash, Solution solution)
{
    private double? greatestValue;
    private double? greatestSteps;
    private double? leastCost;

    /// <summary>The hash of the model's content.</summary>
    public string Hash => hash;

    /// <summary>V* by state, or p.</summary>
    public double[] Values { get; } = solution.Values;

    /// <summary>An optimal action by state, or the optimal gain.</summary>
    public int[] Policy { get; } = solution.Policy;

    /// <summary>
    /// The regret of each pair; or of a unit of each block's limit left unused, and then of each input.
    /// </summary>
    public double[] Gaps { get; } = solution.Gaps;

    /// <summary>The optimal cost from the model's own start.</summary>
    public abstract double StartValue { get; }

    /// <summary>
    /// What a cut episode pays if random play does not arrive either: the greatest finite Q*, or 1 if that is 0. On a
    /// positive system, each unit of flow pays it.
    /// </summary>
    public double Forfeit => QValues.Where(double.IsFinite).DefaultIfEmpty().Max() is > 0 and var most ? most : 1;

    /// <summary>B*: the greatest finite optimal cost of a state.</summary>
    public double GreatestValue => greatestValue ??= Values.Where(double.IsFinite).DefaultIfEmpty().Max();

    /// <summary>T*: the greatest expected number of steps that <see cref="Policy"/> takes from a state.</summary>
    public double GreatestSteps => greatestSteps ??= FindGreatestSteps();

    /// <summary>The least expected cost of a pair, or of a unit of a state.</summary>
    public double LeastCost => leastCost ??= Costs.Min();

    /// <summary>Q* by pair, or the vector q.</summary>
    public abstract double[] OptimalQ { get; }

    /// <summary>The cost of the action that gives up an episode; null if there is none.</summary>
    public virtual double? GiveUpCost => null;

    /// <summary>The pairs where regret can be paid, each with its cell on the map or -1; empty if too many.</summary>
    public abstract IEnumerable<(string State, string Action, int Cell)> Pairs { get; }

    /// <summary>The rows of the map on which the pairs lie; empty if there is none.</summary>
    public virtual IReadOnlyList<string> Map => [];

    /// <summary>The state or block of each pair. A state's pairs are in the order that the policy counts.</summary>
    public int[] StateOfPair => field ??= [.. StatesOfPairs()];

    /// <summary>The move of each pair on the map, as <see cref="GridMoves"/> writes it, or empty.</summary>
    public virtual string Moves => "";

    /// <summary>Q* for each entry of <see cref="Gaps"/>.</summary>
    protected abstract IEnumerable<double> QValues { get; }

    protected abstract IEnumerable<double> Costs { get; }

    /// <summary>
    /// The expected cost of a policy from the start, less the optimal cost; infinite if the policy may never arrive.
    /// </summary>
    /// <param name="weights">As <see cref="IAgent.TryCopyPolicy"/> has them.</param>
    public abstract double GapOf(double[] weights);

    protected abstract IEnumerable<int> StatesOfPairs();

    protected abstract double FindGreatestSteps();
}

/// <summary>What a solver found.</summary>
internal sealed record Solution(double[] Values, int[] Policy, double[] Gaps);
