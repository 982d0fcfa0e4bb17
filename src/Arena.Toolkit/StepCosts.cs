namespace Arena.Toolkit;

/// <summary>
/// The costs that a learner plans with: the problem's, or where those are hidden, the mean of what was paid. A free
/// step is charged a little, as in the papers, since otherwise circling for ever would look best.
/// </summary>
internal sealed class StepCosts
{
    /// <summary>A cost below this share of the greatest counts as free.</summary>
    private const double Free = 1e-6;

    private readonly double[] means;
    private readonly double[] visits, squares;
    private readonly double perturbation;
    private double greatest;
    private double least = double.PositiveInfinity;

    public StepCosts(TabularProblem problem)
    {
        AreHidden = problem.Costs.IsEmpty;
        means = AreHidden ? new double[problem.PairCount] : [.. problem.Costs];
        visits = new double[AreHidden ? problem.PairCount : 0];
        squares = new double[visits.Length];
        perturbation = 1 / Math.Cbrt(Math.Max(problem.Episodes, 1000));
        greatest = means.Max();
        Array.ForEach(means, Note);
    }

    public bool AreHidden { get; }

    /// <summary>Whether costs are hidden, and some pair has been seen to cost two different amounts.</summary>
    public bool AreRandom { get; private set; }

    /// <summary>The greatest cost so far. The papers' costs lie between 0 and 1, so this is their unit.</summary>
    public double Unit => greatest > 0 ? greatest : 1;

    /// <summary>The least cost so far that is not free.</summary>
    public double Least => least < Unit ? least : Unit;

    public double this[int pair] => IsFree(pair) ? perturbation * Least : means[pair];

    public bool IsFree(int pair) => means[pair] <= Free * greatest;

    public void Add(int pair, double cost)
    {
        if (AreHidden)
        {
            var surprise = cost - means[pair];
            means[pair] += surprise / ++visits[pair];
            squares[pair] += surprise * (cost - means[pair]);
            AreRandom |= squares[pair] > 0;
            Note(cost);
        }
    }

    /// <summary>The variance of what a pair that has been tried has cost; 0 if its mean is known.</summary>
    public double Variance(int pair) => AreRandom ? squares[pair] / visits[pair] : 0;

    /// <summary>The papers' width sqrt(c i / n) for the log term i; 0 for a cost that is known.</summary>
    public double Doubt(int pair, double log) =>
        AreHidden ? Math.Sqrt(Math.Max(means[pair], 0) * Unit * log / Math.Max(1, visits[pair])) : 0;

    /// <summary>The cost less a multiple of its doubt, but never free.</summary>
    public double Optimistic(int pair, double width, double log) =>
        AreHidden ? Math.Max(this[pair] - (width * Doubt(pair, log)), perturbation * Least) : this[pair];

    private void Note(double cost)
    {
        greatest = Math.Max(greatest, cost);
        least = cost > Free * greatest ? Math.Min(least, cost) : least;
    }
}
