using Arena.Reporting;
using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;

namespace Arena.Tools.Searching;

/// <summary>How an agent did on a model, together with its twin if it has been given one.</summary>
/// <param name="Sample">The runs that were played.</param>
/// <param name="Parts">The scores on the model, and then any on its twin.</param>
/// <param name="Twin">Null for the model alone.</param>
internal sealed record Finding(Sample Sample, IReadOnlyList<Scores> Parts, Twin? Twin = null)
{
    public SmallModel Model => Parts[0].Model;

    /// <summary>The agent's fault on the model.</summary>
    public Fault Fault => Parts[0].Agent?.Fault ?? Fault.None;

    /// <summary>The agent's score on each part; null unless it finished them all.</summary>
    public Score[]? Agent =>
        Parts.All(part => part.Agent is { Pairing.IsComparable: true }) ? [.. Parts.Select(part => part.Agent!)] : null;

    /// <summary>The scores of each rival that finished every part, the best rival first.</summary>
    public List<Score[]> Rivals => field ??=
    [
        .. Parts.SelectMany(part => part.Rivals).GroupBy(score => score.Name, (_, scores) => scores.ToArray())
            .Where(scores => scores.Length == Parts.Count).OrderBy(Sum),
    ];

    /// <summary>
    /// The agent's regret over the best rival's, each summed over the parts. NaN if either is missing.
    /// </summary>
    public Estimate Ratio
    {
        get
        {
            if (Agent is null || Rivals.Count == 0)
            {
                return new(double.NaN, double.NaN, double.NaN);
            }

            // By the delta method, a run moves the logarithm of the ratio by the difference of its two shares.
            var (own, rival) = (Sum(Agent), Sum(Rivals[0]));
            var moves = Moments.Of([.. ByRun(Agent).Zip(ByRun(Rivals[0]), (a, b) => (a / own) - (b / rival))]);
            var (centre, low, high) = moves.Interval(double.NegativeInfinity);
            return new(own / rival, own / rival * Math.Exp(low - centre), own / rival * Math.Exp(high - centre));
        }
    }

    /// <summary>The regret that the best rival is taken to have paid, if it paid less; otherwise null.</summary>
    public double? Floor =>
        Rivals is [var best, ..] && Sum(best) > best.Sum(score => score.Pairing.Regret.Mean) ? Sum(best) : null;

    /// <summary>Whether the runs establish that the agent pays more. Choosing the best rival counts as looks.</summary>
    public bool IsEstablished
    {
        get
        {
            if (Ratio is not { Mean: > 1 } ratio)
            {
                return false;
            }

            var guard = Rivals[0].Sum(score => WinRule.Guard(score.Pairing, Sample.Runs));
            var evidence = new Evidence(
                Lead: Math.Log(ratio.Mean),
                Margin: Math.Log(ratio.Mean / ratio.Low),
                Guard: Math.Log(1 + (guard / Sum(Rivals[0]))),
                Sample.Runs)
            {
                Looks = Rivals.Count,
            };
            return WinRule.Decide(evidence, tiersDiffer: false, isFinished: true) == Order.Established;
        }
    }

    /// <summary>
    /// Mean regret, summed over the parts. It counts as at least the floor, so that a ratio stays finite.
    /// </summary>
    private static double Sum(Score[] scores) => Math.Max(
        scores.Sum(score => score.Pairing.Regret.Mean), scores.Sum(score => RegretFloor.Of(score.Pairing.Environment)));

    private IEnumerable<double> ByRun(Score[] scores) =>
        Enumerable.Range(0, Sample.Runs).Select(run => scores.Sum(score => score.Pairing.Values[run]));
}
