using Arena.Reporting.Compatibility;
using Arena.Reporting.Statistics;
using Arena.Results;

namespace Arena.Reporting.Ranking;

/// <summary>What the runs of one agent in one environment add up to. Statistics cover the finished runs.</summary>
internal sealed class Pairing
{
    /// <summary>Follows the name of the user's own agent in a figure.</summary>
    public const string OwnMark = " (own)";

    /// <summary>Regret below this share of the cost paid is rounding in the oracle.</summary>
    private const double Rounding = 1e-9;

    private const int MaxCauses = 10;

    /// <summary>Two runs may agree by chance.</summary>
    private const int MinIdenticalRuns = 3;

    private readonly List<Failure> failures = [];

    public Pairing(
        PairingRecord record, EnvironmentRecord environment, IEnumerable<RunResult> runs, bool ranksByCost = false)
    {
        Record = record;
        Environment = environment;
        IsRankedByRegret = HasModel && !ranksByCost;
        List<int> numbers = [];
        List<double> regrets = [];
        List<double> costs = [];
        var paying = 0;
        var arrivals = default(Moments);
        var outcomes = new HashSet<(long Steps, double Cost, double Regret)>();
        AgentWarnings = new(environment);
        foreach (var run in runs)
        {
            if (run.Status != RunStatus.Finished)
            {
                Failed++;
                AddFailure(run);
                continue;
            }

            numbers.Add(run.Run);
            regrets.Add(run.Regret);
            costs.Add(FullCostOf(run));
            Measures.Add(run.Measures);
            paying += run[Measure.LateRegret] > Rounding * Math.Abs(run.Cost) ? 1 : 0;
            var unarrived = run.Count(Measure.Truncated) + run.Count(Measure.GaveUp);
            arrivals.Add(1 - ((double)unarrived / environment.Episodes));
            outcomes.Add((run.Steps, run.Cost, run.Regret));
            Check = run.Check > Check ? run.Check : Check;
            AgentWarnings.Add(run);
            if (run[Measure.Horizon] > 0)
            {
                Horizons.Add(run[Measure.Horizon]);
            }
        }

        RunNumbers = [.. numbers];
        Costs = [.. costs];
        Values = HasModel && ranksByCost ? Costs : [.. regrets];
        Ordered = Sorted.Copy(Values);
        HasIdenticalRuns = Finished >= MinIdenticalRuns && outcomes.Count == 1;
        ArrivedNoise = Noise.OfMean(arrivals);
        Score = Moments.Of(Values).Interval(Floor);
        Regret = Moments.Of([.. regrets]).Interval(Floor);
        Realized = Measures.Of(Measure.Realized).Interval(double.NegativeInfinity);
        var cost = Measures.Of(Measure.Cost);
        var half = Measures.Of(Measure.RegretAtHalf);
        Cost = cost.Interval(Floor);
        Unfinished = Finished > 0 ? Measures.Of(Measure.Unfinished).Mean : double.NaN;
        StillPaying = HasModel ? (double)paying / Finished : double.NaN;
        Growth = HasModel && half.Mean > Rounding * cost.Mean
            ? Math.Log(Regret.Mean / half.Mean) / Math.Log((double)environment.Episodes / (environment.Episodes / 2))
            : double.NaN;
        PaysNothing = Floor == 0 && Score.Mean <= Rounding * cost.Mean;
    }

    public PairingRecord Record { get; }

    public EnvironmentRecord Environment { get; }

    /// <summary>
    /// The name of the agent's view, or null. Arena itself gives one to a script that joins its episodes.
    /// </summary>
    public string? View
    {
        get => Environment.Facts.Kind != "Tabular" ? null : Horizons.Count > 0 && field != "horizon" ? "continuing"
            : field;
        init;
    }

    /// <summary>What its random streams came from, where a comparison has several sources; otherwise null.</summary>
    public string? Streams { get; init; }

    /// <summary>The runs that it gets unless --until-settled stops it sooner.</summary>
    public int MostRuns { get; init; }

    /// <summary>Whether the leaderboard gives the others' differences from it.</summary>
    public bool IsBaseline { get; init; }

    /// <summary>The values that the view's H has had.</summary>
    public SortedSet<double> Horizons { get; } = [];

    public bool HasModel => Environment.Facts.StartValue is not null;

    /// <summary>If not, it is ranked by cost.</summary>
    public bool IsRankedByRegret { get; }

    public int[] RunNumbers { get; }

    /// <summary>What it is ranked by, for each of <see cref="RunNumbers"/>.</summary>
    public double[] Values { get; }

    /// <summary>The <see cref="Measure.FullCost"/> of each run; NaN where an earlier release lacks it.</summary>
    public double[] Costs { get; }

    /// <summary><see cref="Values"/> in rising order.</summary>
    public double[] Ordered { get; }

    public int Finished => Values.Length;

    /// <summary>Whether all its runs have the same steps, cost and regret, and so may be copies of one.</summary>
    public bool HasIdenticalRuns { get; }

    /// <summary>The finished runs as evidence, in which identical runs count as one.</summary>
    public int IndependentRuns => HasIdenticalRuns ? 1 : Finished;

    public int Failed { get; }

    public int Pending => Math.Max(0, Environment.Runs - Finished - Failed);

    public MeasureTally Measures { get; } = new();

    public long Steps => (long)Measures.Sum(Measure.Steps);

    public long Truncated => (long)Measures.Sum(Measure.Truncated);

    /// <inheritdoc cref="Measure.Stalled"/>
    public long Stalled => (long)Measures.Sum(Measure.Stalled);

    /// <inheritdoc cref="Measure.Stranded"/>
    public long Stranded => (long)Measures.Sum(Measure.Stranded);

    /// <summary>The mean charge for cut episodes, which is part of <see cref="Regret"/>.</summary>
    public double Unfinished { get; }

    /// <summary>The share of the episodes that were given up; NaN where an earlier release did not count.</summary>
    public double GaveUp =>
        EarlierRelease.LacksGiveUps(this) ? double.NaN : Measures.Sum(Measure.GaveUp) / Episodes;

    /// <summary>The share of the episodes that were neither cut off nor given up.</summary>
    public double Arrived =>
        double.IsNaN(GaveUp) ? double.NaN : (Episodes - Truncated - Measures.Sum(Measure.GaveUp)) / Episodes;

    /// <summary>The error of <see cref="Arrived"/>, from its spread over the runs.</summary>
    public Noise ArrivedNoise { get; }

    /// <summary>Null unless release 1.0 or 1.1 played it.</summary>
    public EarlierRelease? Earlier { get; init; }

    /// <summary>The steps whose action the state lacked, and that were played as one that it has.</summary>
    public long Adjusted => (long)Measures.Sum(Measure.Adjusted);

    /// <summary>The steps of all its runs on environments that were declared unscored.</summary>
    public long FreeSteps => (long)Measures.Sum(Measure.FreeSteps);

    /// <summary>The least reassuring outcome of the check by replay among its runs.</summary>
    public ReplayCheck Check { get; }

    public AgentWarnings AgentWarnings { get; }

    /// <inheritdoc cref="AgentWarnings.Find"/>
    public IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>
    /// The least that its measure can be. A run that cost less than nothing shows that there is none.
    /// </summary>
    public double Floor => !HasModel && Ordered is [< 0, ..] ? double.NegativeInfinity : 0;

    /// <summary>Whether its mean regret means what others' does: it has runs, and none failed.</summary>
    public bool IsComparable => Tier == 0;

    /// <summary>The mean of <see cref="Values"/>.</summary>
    public Estimate Score { get; }

    /// <summary>With no model, it is the cost.</summary>
    public Estimate Regret { get; }

    /// <summary>The mean regret as it counts across environments.</summary>
    public double FlooredRegret => Math.Max(Regret.Mean, RegretFloor.Of(Environment));

    public double LogRegret => Math.Log(FlooredRegret);

    /// <summary>The jackknife's pseudovalue of <see cref="LogRegret"/> for each run, less the estimate.</summary>
    public double[] LogInfluences => field ??= Array.ConvertAll(Values, LogInfluence);

    /// <summary>The jackknife's correction of <see cref="LogRegret"/> for its bias.</summary>
    public double LogCorrection => LogInfluences.Average();

    public Estimate Realized { get; }

    public Estimate Cost { get; }

    public bool PaysNothing { get; }

    public double Median => Sorted.Quantile(Ordered, 0.5);

    /// <summary>The share of runs that paid regret in the last tenth of the episodes.</summary>
    public double StillPaying { get; }

    /// <summary>The exponent of mean regret over the second half of the episodes: 0 is flat, 1 is linear.</summary>
    public double Growth { get; }

    public IReadOnlyList<Failure> Failures => failures;

    /// <summary>The built-in optimal policy knows the model, so it is shown but does not compete.</summary>
    public bool IsReference { get; init; }

    /// <summary>Whether the user brought its agent, and entered it beside some of Arena's.</summary>
    public bool IsOwn { get; init; }

    /// <summary>A pairing ranks below all those of a lower tier, whatever its mean.</summary>
    public int Tier => (Finished, Failed) switch
    {
        (0, _) => 2,
        (_, > 0) => 1,
        _ => 0,
    };

    private double Episodes => (double)Finished * Environment.Episodes;

    /// <summary>Follows an agent's name wherever the mean of these pairings' finished runs could be too low.</summary>
    public static string CaveatOf(IEnumerable<Pairing> pairings) => string.Concat(pairings
        .SelectMany(pairing => new[] { EarlierRelease.MarkOf(pairing), pairing.Tier == 1 ? "some failed" : "" })
        .Concat(pairings.Select(pairing => pairing.FreeSteps > 0 ? "free steps" : ""))
        .Where(mark => mark.Length > 0).Distinct().Select(mark => $" [{mark}]"));

    /// <summary>An agent's name in a figure.</summary>
    public static string LegendOf(string name, IReadOnlyCollection<Pairing> pairings) =>
        name + (pairings.Any(pairing => pairing.IsOwn) ? OwnMark : "") + CaveatOf(pairings);

    /// <summary>Whether runs of the same number meet the same instance and luck, and so can be paired.</summary>
    public bool SharesStreamsWith(Pairing other) =>
        Record.Environment == other.Record.Environment && Streams == other.Streams;

    /// <summary>The final values of the runs that both finished, by their numbers. Identical runs give one.</summary>
    public IEnumerable<(double Own, double Other)> MatchedWith(Pairing other) => SharedRuns(other)
        .Select(run => (Values[run.Own], other.Values[run.Other]))
        .Take(Math.Min(IndependentRuns, other.IndependentRuns));

    /// <summary>Where each run that both finished lies in their lists.</summary>
    public IEnumerable<(int Own, int Other)> SharedRuns(Pairing other) =>
        from run in RunNumbers.Index()
        let match = Array.BinarySearch(other.RunNumbers, run.Item)
        where match >= 0
        select (run.Index, match);

    private static double FullCostOf(RunResult run) =>
        run.Count(Measure.Truncated) == 0 ? run.Cost : run[Measure.FullCost];

    /// <summary>
    /// The cause without what depends on how the runs were played: the frames of a stack trace, of which the compiler
    /// inlines more as a worker warms up, and what a worker printed before it died.
    /// </summary>
    private static string CauseOf(RunResult run) => run.Status switch
    {
        RunStatus.Aborted => "Given up, because the runs before kept failing.",
        RunStatus.Crashed => run.Cause.Split('\n')[0],
        _ => run.Cause.Split("\n  at ")[0],
    };

    private double LogInfluence(double regret)
    {
        var others = Finished - 1;
        if (others == 0)
        {
            return 0;
        }

        var meanOfOthers = Regret.Mean + ((Regret.Mean - regret) / others);
        return others * Math.Log(FlooredRegret / Math.Max(meanOfOthers, RegretFloor.Of(Environment)));
    }

    private void AddFailure(RunResult run)
    {
        var cause = CauseOf(run);
        var text = run.Status == RunStatus.Aborted ? cause : run.Cause;
        var index = failures.FindIndex(failure => failure.Cause == cause);
        if (index < 0 && failures.Count >= MaxCauses && run.Status != RunStatus.Aborted)
        {
            cause = "Other causes; `arena export` lists each.";
            text = cause;
            index = failures.FindIndex(failure => failure.Cause == cause);
        }

        if (index < 0)
        {
            failures.Add(new(cause, text, run.Run, 1));
        }
        else
        {
            failures[index] = failures[index] with { Runs = failures[index].Runs + 1 };
        }
    }
}

/// <summary>The runs that failed for one cause, with the whole text of the first.</summary>
internal sealed record Failure(string Cause, string Text, int FirstRun, int Runs);
