namespace Arena.Engine;

/// <summary>
/// Solves what a learner is shown of an SSP, and finds the regret that the optimal policy of that would pay in an
/// episode. A form keeps the optimum if this is within 1% of V*. Among equally good actions, the worst one counts.
/// </summary>
internal sealed class ViewSolver
{
    private const double Tolerance = 0.01;

    /// <summary>Longer episodes or rests than these would take most learners too long, unless T* is as long.</summary>
    private const int UsualMaxHorizon = 10_000;

    /// <summary>An H of so many times T* is ample wherever the optimal policy's arrival is all that matters.</summary>
    private const int AmpleEpisodes = 10;

    /// <summary>The outcomes that one solve may visit, in some seconds.</summary>
    private const long MaxWork = 2_000_000_000;

    /// <summary>Sweeps have settled when they gain less than this share of the cost of a step.</summary>
    private const double Settled = 1e-4;

    /// <summary>Sweeps that have found a policy with so many times the allowed regret need not settle.</summary>
    private const int Hopeless = 20;

    private readonly SspOracle oracle;
    private readonly int[] reachable;
    private readonly double[] optimalSteps;
    private readonly double allowedRegret;
    private readonly int maxHorizon;
    private readonly int maxSweeps;
    private readonly Dictionary<int, bool> testedRests = [];

    public ViewSolver(SspOracle oracle, int stepLimit)
    {
        this.oracle = oracle;
        StepLimit = stepLimit;
        reachable = [.. oracle.ReachableStates()];
        optimalSteps = new double[oracle.Values.Length];
        foreach (var (state, steps) in reachable.Zip(oracle.OptimalStepsFrom(reachable)))
        {
            optimalSteps[state] = steps;
        }

        allowedRegret = Tolerance * (oracle.StartValue > 0 ? oracle.StartValue : oracle.Forfeit);
        FallbackHorizon = (int)Math.Min(Math.Ceiling(AmpleEpisodes * AtStart(optimalSteps)), int.MaxValue / 4);
        maxHorizon = Math.Max(UsualMaxHorizon, 2 * FallbackHorizon);
        maxSweeps = (int)Math.Min(MaxWork / oracle.Model.Successors.Length, maxHorizon);
    }

    public int StepLimit { get; }

    /// <summary>The H to play where none serves.</summary>
    public int FallbackHorizon { get; }

    private SspModel Model => oracle.Model;

    /// <summary>
    /// The regret of the optimal policy of each horizon so far, from 0, and the sweeps that found it.
    /// </summary>
    private (List<double> Regrets, ViewSweeps Sweeps)? ByHorizon { get; set; }

    /// <summary>Twice the least H that keeps the optimum, for a margin; null if there is none.</summary>
    public int? NeededHorizon(ViewKind kind)
    {
        bool Serves(int half) => KeepsOptimum(kind, half) && KeepsOptimum(kind, Doubled(half));
        int Doubled(int half) => kind == ViewKind.Horizon ? Math.Min(2 * half, StepLimit) : 2 * half;
        if (kind == ViewKind.Horizon)
        {
            var halves = Enumerable.Range(1, Math.Min(maxSweeps, StepLimit));
            return halves.Where(Serves).Select(half => (int?)Doubled(half)).FirstOrDefault();
        }

        // The longer the rest, the less a long episode gains, so the least H is found by halving the range.
        var (tooShort, enough) = (0, maxHorizon);
        if (!KeepsOptimum(kind, enough))
        {
            return null;
        }

        while (enough - tooShort > Math.Max(1, enough / 10))
        {
            var middle = Math.Max(tooShort + 1, (int)Math.Sqrt((double)tooShort * enough));
            (tooShort, enough) = KeepsOptimum(kind, middle) ? (tooShort, middle) : (middle, enough);
        }

        return Doubled(enough);
    }

    public bool KeepsOptimum(ViewKind kind, int horizon)
    {
        if (kind == ViewKind.Horizon)
        {
            return RegretOfHorizon(horizon) <= allowedRegret;
        }

        if (!testedRests.TryGetValue(horizon, out var keeps))
        {
            keeps = testedRests[horizon] = AverageKeepsOptimum(rest: horizon, bonus: 0);
        }

        return keeps;
    }

    /// <summary>
    /// Whether a learner of average reward can play episodes that are joined with no rest, and with a bonus for
    /// arriving. It then minimises (V - bonus) / T over the policies, where T is the mean length of an episode.
    /// </summary>
    public bool JoiningKeepsOptimum(double bonus) => AverageKeepsOptimum(rest: 0, bonus);

    /// <summary>
    /// Whether the same holds for the reward (1 - cost / maxCost + arrival) / 2, summed over an episode.
    /// </summary>
    public bool UnitRewardsKeepOptimum(double maxCost)
    {
        var costs = new double[Model.Problem.PairCount];
        for (var pair = 0; pair < costs.Length; pair++)
        {
            costs[pair] = (Model.Problem.Costs[pair] / maxCost) - 1;
            for (var k = Model.FirstOutcome[pair]; k < Model.FirstOutcome[pair + 1]; k++)
            {
                costs[pair] -= Model.Successors[k] == Model.Problem.Goal ? Model.Probabilities[k] : 0;
            }
        }

        var sweeps = CutAfterLastStep(costs);
        for (var step = 0; step < Math.Min(Math.Min(StepLimit, FallbackHorizon), maxSweeps); step++)
        {
            sweeps.Next();
        }

        return AtStart(sweeps.Regrets) <= allowedRegret;
    }

    private double RegretOfHorizon(int horizon)
    {
        ByHorizon ??= ([double.PositiveInfinity], CutAfterLastStep([.. Model.Problem.Costs]));
        var (regrets, sweeps) = ByHorizon.Value;
        while (regrets.Count <= Math.Min(horizon, maxSweeps))
        {
            sweeps.Next();
            regrets.Add(AtStart(sweeps.Regrets));
        }

        return regrets[Math.Min(horizon, maxSweeps)];
    }

    /// <summary>
    /// After the last step the learner owes nothing. The referee charges for random play, and the optimal cost that is
    /// left counts against the policy too, so that H must be long enough to arrive.
    /// </summary>
    private ViewSweeps CutAfterLastStep(double[] costs) => new(
        oracle,
        reachable,
        costs,
        values: new double[optimalSteps.Length],
        regrets: [.. oracle.RandomPlay(StepLimit).GreatestCharges.Zip(oracle.Values, (charge, left) => charge + left)]);

    /// <summary>
    /// The optimal policy of the SSP has the average cost g = (V* - bonus) / (T* + rest). Another has a lower one if it
    /// does better with the cost c - g for each step. Sweeps find the best such policy, and do not settle if that never
    /// arrives. Its regret bounds that of the policy with the least average.
    /// </summary>
    private bool AverageKeepsOptimum(int rest, double bonus)
    {
        var average = (oracle.StartValue - bonus) / (AtStart(optimalSteps) + rest);
        var sweeps = new ViewSweeps(
            oracle,
            reachable,
            costs: Array.ConvertAll(oracle.Gaps, gap => gap - average),
            values: Array.ConvertAll(optimalSteps, steps => -average * steps),
            regrets: new double[optimalSteps.Length]);
        for (var count = 0; count < maxSweeps && AtStart(sweeps.Regrets) <= Hopeless * allowedRegret; count++)
        {
            var moved = sweeps.Next();
            if (moved.Value <= Settled * Math.Abs(average) && moved.Regret <= Settled * allowedRegret)
            {
                return AtStart(sweeps.Regrets) <= allowedRegret;
            }
        }

        return false;
    }

    private double AtStart(double[] byState) => Model.Start.Sum(start => start.Probability * byState[start.State]);
}
