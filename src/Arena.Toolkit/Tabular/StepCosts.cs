namespace Arena.Toolkit;

/// <summary>
/// The costs that a learner plans with: the problem's, or where those are hidden, the mean of what was paid.
/// </summary>
/// <remarks>
/// A free step would let a learner circle for ever. So it plans as if the step cost c_min * min(0.1, K^(-1/3)), where
/// c_min is <see cref="Least"/> and K the number of episodes.
/// </remarks>
public sealed class StepCosts
{
    /// <summary>A cost below this share of the greatest counts as free, as planning would barely notice it.</summary>
    private const double FreeShare = 1e-6;

    /// <summary>A shorter run counts as this long, which keeps a free step's charge to a tenth of c_min.</summary>
    private const int MinEpisodes = 1000;

    private readonly double[] means;
    private readonly double[] visits;
    private readonly double[] squaredDeviations;
    private readonly double chargedShare;
    private readonly bool areHidden;
    private double greatest;
    private double least = double.PositiveInfinity;

    /// <summary>Starts from the problem's costs, or from none if they are hidden.</summary>
    public StepCosts(TabularProblem problem)
    {
        ArgumentNullException.ThrowIfNull(problem);
        areHidden = problem.Costs.IsEmpty;
        if (!areHidden && problem.Costs.Length != problem.PairCount)
        {
            throw new ArgumentException(
                $"The problem has {problem.Costs.Length} costs, but {problem.PairCount} pairs.", nameof(problem));
        }

        means = areHidden ? new double[problem.PairCount] : [.. problem.Costs];
        visits = new double[areHidden ? problem.PairCount : 0];
        squaredDeviations = new double[visits.Length];
        chargedShare = 1 / Math.Cbrt(Math.Max(problem.Episodes, MinEpisodes));
        greatest = means.Max();
        Array.ForEach(means, WidenRange);
    }

    /// <summary>
    /// The greatest cost so far, or 1 if none is positive: the unit of bounds stated for costs up to 1.
    /// </summary>
    public double Unit => greatest > 0 ? greatest : 1;

    /// <summary>The least cost so far that is not free.</summary>
    public double Least => least < Unit ? least : Unit;

    private double FreeStepCharge => chargedShare * Least;

    /// <summary>The cost of a pair to plan with, which is always positive.</summary>
    public double this[int pair] => IsFree(pair) ? FreeStepCharge : means[pair];

    /// <summary>Whether a pair costs next to nothing, or has a hidden cost and has not been tried.</summary>
    public bool IsFree(int pair) => means[pair] <= FreeShare * greatest;

    /// <summary>Learns what a step cost. It changes nothing if the costs are known.</summary>
    public void Add(int pair, double cost)
    {
        if (areHidden)
        {
            // Welford's update of a mean and a variance.
            visits[pair]++;
            var error = cost - means[pair];
            means[pair] += error / visits[pair];
            squaredDeviations[pair] += error * (cost - means[pair]);
            WidenRange(cost);
        }
    }

    /// <summary>The variance of what a pair has cost; 0 if its cost is known or it has not been tried.</summary>
    public double Variance(int pair) => areHidden ? squaredDeviations[pair] / Math.Max(1, visits[pair]) : 0;

    /// <summary>
    /// The confidence radius sqrt(c * unit * log / n) of a mean cost c after n visits, for a learner's own log term. It
    /// is 0 for a cost that is known.
    /// </summary>
    public double Radius(int pair, double log) =>
        areHidden ? Math.Sqrt(Math.Max(means[pair], 0) * Unit * log / Math.Max(1, visits[pair])) : 0;

    /// <summary>The cost less <paramref name="width"/> times its radius, but at least a free step's charge.</summary>
    public double Optimistic(int pair, double width, double log) =>
        areHidden ? Math.Max(this[pair] - (width * Radius(pair, log)), FreeStepCharge) : this[pair];

    private void WidenRange(double cost)
    {
        greatest = Math.Max(greatest, cost);
        if (cost > FreeShare * greatest)
        {
            least = Math.Min(least, cost);
        }
    }
}
