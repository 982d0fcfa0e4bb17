using Arena.Engine;
using Arena.Hosting;
using Arena.Results;

namespace Arena.Tournaments.Jobs;

/// <summary>Turns what the engine finds into the records that the store holds.</summary>
internal static class StoredForms
{
    /// <summary>Enough of a hash to tell an environment's models apart, and little to store with a run.</summary>
    private const int ModelHashLetters = 8;

    public static EnvironmentFacts Of(
        ProblemKind kind, EnvironmentDescription description, ArrivalTrial? trial, double? randomRegret)
    {
        var first = description.Oracles.Count > 0 ? description.Oracles[0] : null;
        var hardness = trial is null || description.Problem.IsContinuing
            ? description.Hardness
            : description.Hardness.Prepend((Name: HardnessMeasures.Steps, Value: (double)trial.Steps / trial.Episodes));
        return new()
        {
            Kind = kind.Name,
            Observation = kind.Observation,
            States = description.States,
            Choices = description.Choices,
            StepLimit = description.Problem.StepLimit,
            StartValue = first?.StartValue,
            GiveUpCost = first?.GiveUpCost,
            RandomRegrets = randomRegret is { } regret && double.IsFinite(regret) ? [regret] : [],
            Arrival = trial is null ? null : new(trial.Episodes, trial.Truncated)
            {
                MeanCost = trial.Cost / trial.Episodes,
            },
            PrematureEpisodes = trial?.Premature ?? 0,
            Hardness =
            [
                .. from measure in hardness
                   where double.IsFinite(measure.Value)
                   select new Hardness(measure.Name, measure.Value),
            ],
            ModelCount = description.Oracles.Count,
            ModelHash = description.ModelHash,
            Pairs = [.. first?.Pairs.Select(pair => new StateActionPair(pair.State, pair.Action, pair.Cell)) ?? []],
            Map = first?.Map ?? [],
            Optimal = description.Oracles is [.., { StateOfPair: [_, ..] } last] ? OptimalChoicesOf(last) : null,
        };
    }

    /// <summary>The facts of a typical instance of a sample. They name no pair, as pairs differ.</summary>
    public static EnvironmentFacts Typical(IReadOnlyList<EnvironmentFacts> sample)
    {
        double Median(Func<EnvironmentFacts, double> value) => HardnessMeasures.Median(sample.Select(value));
        var trials = sample.Select(facts => facts.Arrival).OfType<OptimalArrival>().ToList();
        return sample[0] with
        {
            States = (int)Median(facts => facts.States),
            Choices = (int)Median(facts => facts.Choices),
            StepLimit = (int)Median(facts => facts.StepLimit),
            StartValue = sample[0].StartValue is null ? null : sample.Average(facts => facts.StartValue),
            GiveUpCost = sample.Average(facts => facts.GiveUpCost),
            RandomRegrets =
                [.. sample.TakeWhile(facts => facts.RandomRegrets!.Count > 0).Select(facts => facts.RandomRegrets![0])],
            Arrival = trials.Count == 0
                ? null
                : new(trials.Sum(trial => trial.Episodes), trials.Sum(trial => trial.Truncated))
                {
                    MeanCost = trials.Average(trial => trial.MeanCost),
                },
            PrematureEpisodes = sample.Sum(facts => facts.PrematureEpisodes),
            Hardness =
            [
                .. sample.SelectMany(facts => facts.Hardness!)
                    .GroupBy(measure => measure.Name, measure => measure.Value)
                    .Select(values => new Hardness(values.Key, HardnessMeasures.Median(values))),
            ],
            ModelHash = Fingerprint.Of(sample.Select(facts => facts.ModelHash)),
            Pairs = [],
            Map = [],
            Optimal = null,
        };
    }

    public static RunResult Of(ScoredRun played, int run, RunTimes times)
    {
        // The pairs of an instance of its own mean nothing to a report, so such a run stores none.
        var hasOwnInstance = played.Context.Variation.HasFlag(Variation.Instance);
        var card = played.Card;
        DiagnosticCurve[] diagnostics =
            [.. card.Diagnostics.Curves.ConvertAll(curve => new DiagnosticCurve(curve.Name, curve.Values))];
        return new(run, RunStatus.Finished)
        {
            Measures = RunMeasures.Of(played, times),
            Unchosen = played.UnchosenActions(),
            Detail = new(
                card.RegretCurve, card.RealizedCurve, diagnostics, hasOwnInstance ? [] : CostliestPairs(card.Pairs))
            {
                Late = hasOwnInstance ? null : LatePolicyOf(played),
                Trajectory = card.Trajectory is { Steps: [_, ..] steps } log
                    ? new(steps, [.. log.Signals().Select(SignalOf)])
                    : null,
            },
        };
    }

    private static Signal SignalOf(SignalLog log) => new(log.Name, log.IsInput, log.Values, log.Optimal);

    private static LatePolicy? LatePolicyOf(ScoredRun run) =>
        run.Card.LateChoices is { } late
            ? new(late.Model[..ModelHashLetters], late.UsualPairs(RunDetail.MaxPairs))
            : null;

    /// <summary>A trap that no agent can reach has gaps that are not finite, which JSON cannot hold.</summary>
    private static OptimalChoices OptimalChoicesOf(Oracle oracle) => new(
        oracle.Hash[..ModelHashLetters],
        oracle.StateOfPair,
        Array.ConvertAll(oracle.Gaps, gap => gap < float.MaxValue && gap >= 0 ? (float)gap : float.MaxValue),
        oracle.Policy,
        oracle.Moves);

    private static PairRegret[] CostliestPairs(double[] regrets)
    {
        var paid = new List<PairRegret>();
        for (var pair = 0; pair < regrets.Length; pair++)
        {
            if (regrets[pair] > 0)
            {
                paid.Add(new(pair, (float)Math.Min(regrets[pair], float.MaxValue)));
            }
        }

        return paid.Count <= RunDetail.MaxPairs
            ? [.. paid]
            : [.. paid.OrderByDescending(pair => pair.Regret).Take(RunDetail.MaxPairs)];
    }
}
