using Arena.Results;

namespace Arena.Reporting.Tests;

/// <summary>A tournament in memory. Regret grows linearly to the given value, and NaN is a failed run.</summary>
internal sealed class FakeResults(params (string Environment, string Agent, double[] Regrets)[] pairings) : IResults
{
    public const int Episodes = 20;

    public static string[] AwkwardNames { get; } = ["<b>x</b>", "=1+1", "a_b & 50%", "</script>", "λ, \"é\""];

    public bool Together { get; init; }

    public bool HasModel { get; init; } = true;

    /// <summary>Whether it is from a release that charged no cut episode, and marked the agent "staller".</summary>
    public bool IsEarlierRelease { get; init; }

    /// <summary>The pairings whose runs of equal regret have equal costs too, as copies of one run do.</summary>
    public Func<PairingRecord, bool> IsCopied { get; init; } = _ => false;

    /// <summary>The episodes that an agent gave up in a run.</summary>
    public Func<string, int, int> GaveUp { get; init; } = (_, _) => 0;

    public Func<EnvironmentRecord, EnvironmentRecord> Describe { get; init; } = record => record;

    public Manifest Manifest => new()
    {
        Name = "trial",
        Seed = 1,
        Source = "name: trial",
        Command = "arena run trial.yaml",
        ArenaVersion = "1.0.0",
        Engine = "0",
        ChargesCutEpisodes = !IsEarlierRelease,
        Platform = "any",
        GiveUpAfter = 5,
        Together = Together,
        Thresholds = new Dictionary<string, double> { ["rho"] = 0.3 },
        Environments =
            [.. pairings.Select(pairing => pairing.Environment).Distinct().Select(Environment).Select(Describe)],
        Agents = [.. pairings.Select(pairing => pairing.Agent).Distinct().Select(Entry)],
        Pairings = [.. pairings.Select(pairing => new PairingRecord(pairing.Environment, pairing.Agent, ""))],
    };

    /// <summary>Log-normal values. By default their mean is twice their median, as for Q-learning's regret.</summary>
    public static double[] Skewed(int count, ulong seed, double median = 1)
    {
        var (random, sigma) = (new RandomSource(seed), Math.Sqrt(2 * Math.Log(2)));
        return [.. new double[count].Select(_ => median * Math.Exp(sigma * random.NextGaussian()))];
    }

    public static FakeResults Awkward() => new(
        [
            .. from environment in AwkwardNames.Take(2).Index()
               from agent in AwkwardNames.Index()
               let seed = (ulong)((10 * environment.Index) + agent.Index)
               select (environment.Item, agent.Item, Skewed(30, seed, 10 * (agent.Index + 1))),
        ]);

    public IEnumerable<RunResult> Runs(PairingRecord pairing, bool withDetail) => pairings
        .First(other => (other.Environment, other.Agent) == (pairing.Environment, pairing.Agent)).Regrets
        .Select((regret, run) => double.IsNaN(regret)
            ? new RunResult(run, RunStatus.Failed) { Cause = "action 7 is <illegal>" }
            : new RunResult(run, RunStatus.Finished)
            {
                Measures =
                {
                    [Measure.Steps] = 100,
                    [Measure.Cost] = 50 + regret + (IsCopied(pairing) ? 0 : run % 2),
                    [Measure.GaveUp] = GaveUp(pairing.Agent, run),
                    [Measure.Regret] = regret,
                    [Measure.Realized] = regret - 1,
                    [Measure.RegretAtHalf] = regret / 2,
                    [Measure.LateRegret] = regret / 10,
                    [Measure.Truncated] = pairing.Agent == "staller" ? Episodes / 2 : 0,
                    [Measure.Stalled] = pairing.Agent == "staller" ? Episodes / 2 : 0,
                },
                Detail = withDetail ? Detail(regret) : null,
            });

    private static RunDetail Detail(double regret)
    {
        double[] curve = [.. Enumerable.Range(1, Episodes).Select(episode => regret * episode / Episodes)];
        DiagnosticCurve[] diagnostics =
        [
            new("rho", [.. Enumerable.Range(0, Episodes).Select(i => i == 0 ? float.NaN : 1f / i)]),
            new("verdict: Theorem 2", new float[Episodes]),
        ];
        PairRegret[] pairs = [new(0, (float)regret / 4), new(1, (float)regret * 3 / 4)];
        return new(curve, [.. curve.Select(value => value - 1)], diagnostics, pairs);
    }

    private static EntryRecord Entry(string name) =>
        new(name, name, new Dictionary<string, string>(), "0") { IsOwn = name is "mine" or "a_b & 50%" };

    private EnvironmentRecord Environment(string name) => new()
    {
        Entry = Entry(name),
        Family = name.Split('-')[0],
        Runs = pairings.Where(pairing => pairing.Environment == name).Max(pairing => pairing.Regrets.Length),
        Episodes = Episodes,
        Facts = new()
        {
            Kind = name == "positive" ? "Positive" : "Tabular",
            Observation = name == "positive" ? "the whole flow vector" : "one sampled transition",
            States = 2,
            Choices = 2,
            StepLimit = 10,
            StartValue = HasModel ? 2.5 : null,
            Pairs = [new("start", "left", 0), new("ledge", "down", 1)],
            Map = ["S..G", "#CC#"],
        },
    };
}
