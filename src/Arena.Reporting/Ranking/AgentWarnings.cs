using Arena.Reporting.Statistics;
using Arena.Results;
using static Arena.Reporting.Tables.Format;

namespace Arena.Reporting.Ranking;

/// <summary>
/// What the referee saw an agent do that may make its number mislead. Each warning says what was seen, and so serves a
/// learner in any language.
/// </summary>
internal sealed class AgentWarnings(EnvironmentRecord environment)
{
    /// <summary>The median of two runs follows one unlucky run.</summary>
    private const int MinRuns = 3;

    /// <summary>Late regret of this share of random play's is within the error of the two estimates.</summary>
    private const double LikeRandom = 0.9;

    /// <summary>Fewer late episodes than this, in all runs together, say too little.</summary>
    private const int MinLateEpisodes = 30;

    /// <summary>In fewer episodes than this, in all runs together, any learner may pass over an action.</summary>
    private const int MinEpisodes = 100;

    /// <summary>A script may reset a few environments that it never uses.</summary>
    private const int MaxSkippedStarts = 10;

    /// <summary>The runs whose curves are searched for a relapse, which is enough for a steady median.</summary>
    private const int SampledRuns = 25;

    /// <summary>Regret is compared over spans of a tenth of the run, which start at every twentieth.</summary>
    private const int Parts = 20;

    private const double Learned = 0.25;
    private const double Relapsed = 0.6;

    private int runs;
    private long unchosen = -1;
    private long skippedStarts;
    private int comparedRuns;
    private double lateRegretOfAll;
    private double lateRegret;
    private double randomRegret;

    private int LateEpisodes => environment.Episodes - (int)(environment.Episodes * 9L / 10);

    /// <summary>Takes a finished run.</summary>
    public void Add(RunResult run)
    {
        runs++;
        unchosen &= run.Unchosen;
        skippedStarts = Math.Max(skippedStarts, run.Count(Measure.SkippedStarts));
        lateRegretOfAll += run[Measure.LateRegret] / LateEpisodes;
        var instance = environment.Varied?.Contains("instance") == true ? run.Run : 0;
        if (environment.Facts is { ModelCount: 1, RandomRegrets: { } known } && instance < known.Count)
        {
            comparedRuns++;
            lateRegret += run[Measure.LateRegret] / LateEpisodes;
            randomRegret += known[instance];
        }
    }

    /// <summary>Each is the rest of a sentence that starts with the agent's name.</summary>
    /// <param name="pairing">The pairing whose runs these are.</param>
    /// <param name="detailed">The runs again, with their curves.</param>
    public IEnumerable<string> Find(Pairing pairing, IEnumerable<RunResult> detailed)
    {
        if (pairing.Measures.Of(Measure.ViewKeepsOptimum) is { Count: > 0, Mean: < 1 } kept)
        {
            var needed = pairing.Measures.Of(Measure.NeededHorizon).Mean;
            yield return $"is shown another problem in {Percent(1 - kept.Mean)} of its runs: the optimal policy of its "
                + "view is not within 1% of V*, so its regret may grow whatever it learns. "
                + (pairing.Measures.InfiniteRuns(Measure.NeededHorizon) > 0
                    ? "No H serves here within Arena's bound on it, as where a loop is free or nearly so."
                    : $"Its H is too small. Without the key horizon, Arena chooses about {Count(needed)}.");
        }

        if ((long)runs * environment.Episodes >= MinEpisodes && unchosen != 0)
        {
            string[] actions =
                [.. Enumerable.Range(0, 63).Where(a => ((unchosen >> a) & 1) != 0).Select(a => Count(a))];
            yield return $"never chose action{(actions.Length > 1 ? "s" : "")} {FirstFew(actions)}. "
                + "If that is not by design, check that it takes the number of actions from the environment.";
        }

        if (pairing is { HasIdenticalRuns: true, Regret.Mean: not 0 })
        {
            yield return "has runs that are all identical, so they are not independent, and count as one. "
                + "If it is random and sets a seed of its own, remove that.";
        }

        if (comparedRuns * LateEpisodes >= MinLateEpisodes && EndsLikeRandom())
        {
            yield return "ends no better than random play. It may not have begun to learn within the run.";
        }

        if (runs >= MinRuns && environment.Facts.ModelCount == 1 && RelapseIn(detailed) is { } relapse)
        {
            yield return "has regret that falls and rises again. In a tenth of the episodes, its median run pays "
                + $"{Number(relapse.First)} at first, then {Number(relapse.Least)}, and {Number(relapse.Later)} near "
                + $"episode {Count(relapse.Episode)}.";
        }

        if (pairing.FreeSteps > pairing.Steps)
        {
            yield return $"took more free steps than scored ones: {Number((double)pairing.FreeSteps / runs)} against "
                + $"{Number((double)pairing.Steps / runs)} in a run. What it learned on them cost it nothing. "
                + "The option scoredEnvironment names the environments on which it trains.";
        }

        if (pairing.Check == ReplayCheck.NotRepeatable)
        {
            yield return "is not repeatable: a run gave other numbers each time that it was played again. "
                + "Seed all its generators from the run's seed, and let it read no clock.";
        }

        if (pairing.Check == ReplayCheck.Pending)
        {
            yield return "has runs that are not yet checked against a fresh process. Run the command again.";
        }

        if (skippedStarts > MaxSkippedStarts)
        {
            yield return $"was shown up to {Count(skippedStarts)} starts in a run that it never played. "
                + "Choosing among starts lowers its regret unfairly.";
        }
    }

    /// <summary>
    /// Random play is known on only a few fresh instances, so those runs and all runs must both show it.
    /// </summary>
    private bool EndsLikeRandom() => randomRegret > 0
        && Math.Min(lateRegret / comparedRuns, lateRegretOfAll / runs) >= LikeRandom * randomRegret / comparedRuns;

    /// <summary>The first span in which the median run pays nearly as at first, after it has paid far less.</summary>
    private Relapse? RelapseIn(IEnumerable<RunResult> detailed)
    {
        var checkpoints = Checkpoints.For(environment.Episodes, environment.LogEpisodes);
        var curves = detailed.Select(run => run.Detail?.Regret).OfType<double[]>().Take(SampledRuns).ToList();
        if (environment.Episodes < 2 * Parts || curves.Count < MinRuns)
        {
            return null;
        }

        int EpisodeAt(int part) => (int)((long)environment.Episodes * part / Parts);
        double RegretAt(double[] curve, int part)
        {
            var index = Array.BinarySearch(checkpoints, EpisodeAt(part));
            return part == 0 ? 0 : curve[index < 0 ? ~index : index];
        }

        double Paid(int part) => Sorted.Quantile(
            Sorted.Copy([.. curves.Select(curve => RegretAt(curve, part + 2) - RegretAt(curve, part))]), 0.5);
        var atFirst = Paid(0);
        var least = atFirst;
        for (var part = 1; part + 2 <= Parts && atFirst > 0; part++)
        {
            var paid = Paid(part);
            if (least <= Learned * atFirst && paid >= Relapsed * atFirst)
            {
                return new(atFirst, least, paid, EpisodeAt(part + 1));
            }

            least = Math.Min(least, paid);
        }

        return null;
    }

    /// <summary>The regret of three spans, and the episode in the middle of the last.</summary>
    private sealed record Relapse(double First, double Least, double Later, int Episode);
}
