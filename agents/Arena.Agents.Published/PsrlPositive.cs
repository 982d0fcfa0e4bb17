namespace Arena.Agents.Published;

internal sealed class PsrlPositiveOptions : IPluginOptions
{
    [Option("The multiplier on a draw's distance from the posterior mean; 1 is the posterior itself.", Min = 0)]
    [Tune(0.2, 2, Logarithmic = true)]
    public double Spread { get; init; } = 1;

    [Option("The prior's root mean square length of a column of [A B].", Min = 1e-3, Max = 1000)]
    [Tune(0.2, 3, Logarithmic = true)]
    public double PriorSize { get; init; } = 1;

    [Option("The share of its weight that data loses at each episode.", Min = 0, Max = 0.5)]
    [Tune(1e-4, 0.05, Logarithmic = true)]
    public double Forgetting { get; init; }
}

/// <summary>
/// An adaptation to positive systems of Osband, Russo and Van Roy (2013), "(More) Efficient Reinforcement Learning via
/// Posterior Sampling", https://arxiv.org/abs/1306.0940. It keeps a posterior over x' = Ax + Bu + c + w, draws a model
/// at each episode, and applies the gain that is greedy for q = [s; r] + [A B]'p, where
/// p = q_x + sum_i min(q_ui, 0) E_i.
/// </summary>
[Agent("psrl-positive", "Posterior sampling over [A B] and a constant, adapted from PSRL (Osband et al., 2013).")]
internal sealed class PsrlPositive : IPositiveAgent
{
    /// <summary>It also draws when the steps have grown by one part in this many, as early data change much.</summary>
    private const int RenewalParts = 16;

    /// <summary>
    /// The constant regressor and the first guess of the noise, as a share of the first state's largest entry. A
    /// disturbance is expected to be well below the state.
    /// </summary>
    private const double DisturbanceShare = 0.1;

    /// <summary>Planning looks at most this many steps ahead, as the values of an unstable draw never rest.</summary>
    private const int MaxSweeps = 300;

    /// <summary>Planning ends when no entry of p moves by this share of the largest, too little to matter.</summary>
    private const double Tolerance = 1e-4;

    /// <summary>Planning also ends when p passes this many times the greatest cost, far short of overflow.</summary>
    private const double MaxValueInCosts = 1e9;

    /// <summary>A draw's work is cubic in the regressors, and at this many it takes about a second.</summary>
    private const int MaxRegressors = 2000;

    private readonly PositiveProblem problem;
    private readonly PsrlPositiveOptions options;
    private readonly RandomSource random;
    private readonly PositiveBackup backup;
    private readonly double[] costs;
    private readonly double[] regressor;
    private readonly double[] model;
    private readonly double[] q;
    private readonly double[] p;
    private readonly double[] nextP;
    private readonly double[] input;
    private readonly int[] gain;
    private LinearPosterior? posterior;
    private long steps;
    private long renewalStep;

    public PsrlPositive(PositiveProblem problem, PsrlPositiveOptions options, RandomSource random)
    {
        this.problem = problem;
        this.options = options;
        this.random = random;
        costs = [.. problem.StateCosts, .. problem.InputCosts];
        regressor = new double[costs.Length + 1];
        if (regressor.Length > MaxRegressors)
        {
            throw new DeclinedException(
                $"its matrices would have {regressor.Length} rows, and its limit is {MaxRegressors}");
        }

        backup = new(problem);
        model = new double[regressor.Length * problem.StateCount];
        q = new double[costs.Length];
        p = new double[problem.StateCount];
        nextP = new double[problem.StateCount];
        input = new double[problem.InputCount];
        gain = new int[problem.StateCount];
    }

    /// <summary>p, the cost to go of a unit of each state in the drawn model.</summary>
    public ReadOnlySpan<double> Values => p;

    public void BeginEpisode(int episode)
    {
        posterior?.Discount(1 - options.Forgetting);
        renewalStep = steps;
    }

    public ReadOnlySpan<double> Act(ReadOnlySpan<double> state)
    {
        posterior ??= Prior(state);
        if (steps >= renewalStep)
        {
            posterior.Draw(options.Spread, random, model);
            Plan();
            renewalStep = steps + 1 + (steps / RenewalParts);
        }

        problem.ApplyGain(gain, state, input);
        return input;
    }

    public void Observe(ReadOnlySpan<double> state, ReadOnlySpan<double> action, Step<ReadOnlySpan<double>> step)
    {
        posterior ??= Prior(state);
        state.CopyTo(regressor);
        action.CopyTo(regressor.AsSpan(state.Length));
        posterior.Add(regressor, step.Observation);
        steps++;
    }

    public bool TryCopyPolicy(Span<double> weights) => problem.WritePolicy(gain, weights);

    public bool TryCopyQValues(Span<double> values) => q.AsSpan().TryCopyTo(values);

    /// <summary>The first state sets the unit of flow.</summary>
    private LinearPosterior Prior(ReadOnlySpan<double> state)
    {
        var largest = state.ToArray().Max();
        var disturbance = DisturbanceShare * (largest > 0 ? largest : 1);
        regressor[^1] = disturbance;
        var entryVariance = options.PriorSize * options.PriorSize / problem.StateCount;
        return new(problem.StateCount, regressor.Length, entryVariance, disturbance * disturbance);
    }

    /// <summary>Value iteration from p = s. A draw need not be positive, so p is kept from falling below s.</summary>
    private void Plan()
    {
        var maxValue = MaxValueInCosts * costs.Max();
        problem.StateCosts.CopyTo(p);
        for (var sweep = 0; sweep < MaxSweeps; sweep++)
        {
            UpdateQ();
            backup.Greedy(q, gain, nextP);
            var largestMove = 0.0;
            var largestValue = 0.0;
            for (var i = 0; i < p.Length; i++)
            {
                var value = Math.Max(nextP[i], problem.StateCosts[i]);
                largestMove = Math.Max(largestMove, Math.Abs(value - p[i]));
                largestValue = Math.Max(largestValue, value);
                p[i] = value;
            }

            if (largestMove <= Tolerance * largestValue || largestValue > maxValue)
            {
                return;
            }
        }
    }

    private void UpdateQ()
    {
        for (var k = 0; k < q.Length; k++)
        {
            var column = model.AsSpan(k * p.Length, p.Length);
            var sum = costs[k];
            for (var i = 0; i < column.Length; i++)
            {
                sum += column[i] * p[i];
            }

            q[k] = sum;
        }
    }
}
