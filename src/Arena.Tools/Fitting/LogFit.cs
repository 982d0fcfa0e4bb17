namespace Arena.Tools.Fitting;

/// <summary>How a log is fitted.</summary>
/// <param name="Intercept">Whether the model has a constant term.</param>
/// <param name="Forgetting">The weight lambda that data keep from one step to the next.</param>
/// <param name="Regularization">Sigma(0) is this times the identity.</param>
/// <param name="Samples">The number of bootstrap samples.</param>
internal sealed record FitSettings(bool Intercept, double Forgetting, double Regularization, int Samples);

/// <summary>
/// Solves the data-driven equation of https://arxiv.org/abs/2412.17012 from a log, and says how far the data support
/// the gain.
/// </summary>
internal sealed class LogFit
{
    /// <summary>A column is excited enough if a standard error of its q moves p by less than this share.</summary>
    private const double MaxRelativeError = 0.1;

    private readonly PositiveProblem problem;

    public LogFit(string path, PositiveProblem problem, PositiveLabels labels, FitSettings settings, IWarnings warnings)
    {
        this.problem = problem;
        var correlations = new Correlations(problem, settings.Forgetting);
        var limits = new LimitCheck(problem);
        void Add(ReadOnlySpan<double> stateAndInput, ReadOnlySpan<double> next)
        {
            correlations.Add(stateAndInput, next);
            limits.Add(stateAndInput);
        }

        PlantLog.Read(path, problem, labels, Add, warnings);
        limits.WarnOfExcess(path, labels, warnings);
        Steps = correlations.Steps;
        var total = correlations.Total();
        if (Steps == 0 || !double.IsFinite(total.Sum()))
        {
            throw new InputException(Steps == 0
                ? $"{path}: the log has no step. A step is two rows in a row, of one episode."
                : $"{path}: the squares of the log's numbers overflow.");
        }

        Plant = new(problem, correlations.Regressions, total, settings, whole: null);
        Lacking = FindLacking();
        FittedPlant Refit(double[] sums, FitSettings how) => new(problem, correlations.Regressions, sums, how, Plant);
        var random = new RandomSource(1);
        Confidence = Bootstrap(settings.Samples, () => Refit(correlations.Resample(random), settings));

        // Where the data are sound, a constant term that matters shows a disturbance whose mean is not 0.
        if (!settings.Intercept && Lacking.Count == 0 && Refit(total, settings with { Intercept = true }) is
            { P: not null } other && !AgreesWith(other))
        {
            warnings.Warn("A model with a constant term gives another gain or another p. An inflow, or a disturbance "
                + "whose mean is not 0, biases the estimate. If the plant has one, give --intercept.");
        }
    }

    public long Steps { get; }

    public FittedPlant Plant { get; }

    /// <summary>The columns of [A B] that the data do not excite enough.</summary>
    public List<int> Lacking { get; }

    /// <summary>
    /// For each block, the share of the bootstrap samples that make its choice. It is null where the data leave an
    /// input of the block unknown, as no resampling can show what was never tried.
    /// </summary>
    public double?[] Confidence { get; }

    private IEnumerable<int> ColumnsOf(int block) => Enumerable.Range(
        problem.StateCount + problem.FirstInput[block], problem.FirstInput[block + 1] - problem.FirstInput[block]);

    private double[] StandardErrors => field ??= Plant.StandardErrors(Values);

    private double[] Values => Plant.P ?? [.. problem.StateCosts];

    private bool AgreesWith(FittedPlant other) => Plant.P is { } p && other.Gain.SequenceEqual(Plant.Gain)
        && p.Zip(other.P!).All(value => Math.Abs(value.First - value.Second) <= MaxRelativeError * value.First);

    private List<int> FindLacking()
    {
        // A state's q enters its own p, and an input's enters that of each state which limits its block.
        var values = Values;
        var reach = values.Select(value => 1 / value).ToList();
        for (var block = 0; block < problem.StateCount; block++)
        {
            var shares = problem.Limits.Columns(block).ToArray().Select(i => problem.Limits[block, i] / values[i]);
            reach.AddRange(ColumnsOf(block).Select(_ => shares.DefaultIfEmpty().Max()));
        }

        bool Lacks(double error, int k) =>
            reach[k] > 0
                && (double.IsInfinity(error) || (double.IsFinite(reach[k]) && error * reach[k] > MaxRelativeError));
        return [.. Enumerable.Range(0, reach.Count).Where(k => Lacks(StandardErrors[k], k))];
    }

    private double?[] Bootstrap(int samples, Func<FittedPlant> draw)
    {
        var agreeing = new int[problem.StateCount];
        for (var count = 0; count < samples && Plant.P is not null; count++)
        {
            var sample = draw();
            for (var block = 0; block < agreeing.Length && sample.P is not null; block++)
            {
                agreeing[block] += sample.Gain[block] == Plant.Gain[block] ? 1 : 0;
            }
        }

        bool IsKnown(int block) =>
            samples > 0 && Plant.P is not null && ColumnsOf(block).All(k => double.IsFinite(StandardErrors[k]));
        return [.. agreeing.Select((count, block) => IsKnown(block) ? (double?)count / samples : null)];
    }
}
