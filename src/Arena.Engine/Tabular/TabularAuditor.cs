using static System.FormattableString;

namespace Arena.Engine;

/// <summary>
/// Wanders through an SSP, and fails the run where the steps contradict the environment's stated model.
/// </summary>
internal sealed class TabularAuditor(TabularRun run, RandomSource random) : ITabularAgent
{
    /// <summary>Steps of an episode that may be random. The rest are optimal, so that it ends.</summary>
    private const int MaxRandomSteps = 200;

    /// <summary>The chance that a true model fails the test of frequencies.</summary>
    private const double FalseAlarm = 1e-6;

    /// <summary>The pair number under which starts are counted.</summary>
    private const int Start = -1;

    private readonly Dictionary<(SspModel Model, int Pair), Dictionary<int, int>> counts = [];
    private readonly FeatureAudit features = new(run.Problem);
    private int steps;

    public void BeginEpisode(int episode) => steps = 0;

    public int Act(int state)
    {
        features.Check(state);
        if (run.Oracle is not { } oracle)
        {
            return random.Next(run.Problem.ActionCount(state));
        }

        if (steps == 0)
        {
            Count(oracle.Model, Start, state);
        }

        steps++;
        var wanders = steps <= MaxRandomSteps && random.Next(2) == 0;
        return wanders ? random.Next(run.Problem.ActionCount(state)) : oracle.Policy[state];
    }

    public void Observe(int state, int action, Step<int> step)
    {
        if (run.Oracle?.Model is not { } model)
        {
            return;
        }

        var pair = model.Problem.Pair(state, action);
        var next = step.Observation;
        var cost = step.Cost;
        if (!Outcomes(model, pair).Any(k => model.Successors[k] == next && Audit.Agree(model.Cost(pair, k), cost)))
        {
            throw new RuleException(
                Invariant($"action {action} in state {state} led to state {next} at cost {cost}, ")
                + "which the model does not allow");
        }

        var told = run.Problem.Costs;
        if (!told.IsEmpty && !Audit.Agree(told[pair], model.Problem.Costs[pair]))
        {
            throw new RuleException(
                Invariant($"agents are told that action {action} in state {state} costs {told[pair]}, ")
                + Invariant($"but the model says {model.Problem.Costs[pair]}"));
        }

        Count(model, pair, next);
        if (run.Episode == run.Problem.Episodes - 1 && (step.Terminated || step.Truncated))
        {
            TestFrequencies();
        }
    }

    private static IEnumerable<int> Outcomes(SspModel model, int pair) =>
        Enumerable.Range(model.FirstOutcome[pair], model.FirstOutcome[pair + 1] - model.FirstOutcome[pair]);

    private static string NameOf(SspModel model, int pair)
    {
        var state = model.Problem.FirstPair.Count(first => first <= pair) - 1;
        return pair == Start ? "the start" : $"action {pair - model.Problem.FirstPair[state]} in state {state}";
    }

    private void Count(SspModel model, int pair, int next)
    {
        counts.TryAdd((model, pair), []);
        counts[(model, pair)][next] = counts[(model, pair)].GetValueOrDefault(next) + 1;
    }

    /// <summary>Tests each frequency on both sides, with the chance of a false alarm shared among them all.</summary>
    private void TestFrequencies()
    {
        var threshold = Math.Log(2 * counts.Values.Sum(seen => seen.Count + 1) / FalseAlarm);
        foreach (var ((model, pair), seen) in counts)
        {
            var outcomes = pair == Start
                ? model.Start
                : Outcomes(model, pair).Select(k => (State: model.Successors[k], Probability: model.Probabilities[k]));
            var stated = outcomes.ToLookup(outcome => outcome.State, outcome => outcome.Probability);
            var total = seen.Values.Sum();
            foreach (var next in seen.Keys.Union(stated.Select(group => group.Key)))
            {
                var share = (double)seen.GetValueOrDefault(next) / total;
                var probability = stated[next].Sum();
                if (Chernoff.Surprise(total, share, probability) > threshold)
                {
                    throw new RuleException(
                        Invariant($"{NameOf(model, pair)} led to state {next} in {share:G3} of {total} samples, ")
                        + Invariant($"but the model says {probability:G3}"));
                }
            }
        }
    }
}
