using Arena.Engine;
using Arena.Results;

namespace Arena.Tournaments.Jobs;

/// <summary>Gives each <see cref="Measure"/> its value for a run that has ended.</summary>
internal static class RunMeasures
{
    public static MeasureValues Of(ScoredRun run, RunTimes times)
    {
        var card = run.Card;
        var measures = new MeasureValues
        {
            [Measure.Regret] = card.Regret,
            [Measure.Realized] = card.Realized,
            [Measure.Cost] = card.Cost,
            [Measure.Steps] = card.Steps,
            [Measure.Truncated] = card.Truncated,
            [Measure.Stalled] = card.Stalled,
            [Measure.Stranded] = card.Stranded,
            [Measure.Unfinished] = card.Unfinished,
            [Measure.GaveUp] = card.GaveUp,
            [Measure.FreeSteps] = card.FreeSteps,
            [Measure.Adjusted] = card.Adjusted,
            [Measure.SkippedStarts] = card.SkippedStarts,
            [Measure.RegretAtHalf] = card.RegretAtHalf,
            [Measure.LateRegret] = card.LateRegret,
            [Measure.Seconds] = times.Wall,
            [Measure.CpuSeconds] = times.Playing,
            [Measure.StartupSeconds] = times.Starting,
            [Measure.States] = run.Size.States,
            [Measure.Pairs] = run.Size.Pairs,
            [Measure.Episodes] = card.Episodes,
            [Measure.FullCost] = card.Cost + card.CostOfFinishing,
            [Measure.AverageCost] = run.Problem.IsContinuing ? card.Cost / card.Steps : double.NaN,
        };
        if (card.FirstOracle is { } oracle)
        {
            // These may take a solve, and the run's time has been read.
            card.Position.IsSettingUp = true;
            measures[Measure.StartValue] = oracle.StartValue;
            measures[Measure.BStar] = oracle.GreatestValue;
            measures[Measure.TStar] = oracle.GreatestSteps;
            measures[Measure.LeastCost] = oracle.LeastCost;
            card.Position.IsSettingUp = false;
        }

        if (card.View is { Horizon: > 0 } view)
        {
            measures[Measure.Horizon] = view.Horizon;
            if (view.KeepsOptimum is { } keeps)
            {
                measures[Measure.NeededHorizon] = view.NeededHorizon ?? double.PositiveInfinity;
                measures[Measure.ViewKeepsOptimum] = keeps ? 1 : 0;
            }
        }

        if (card.Statements is { } statements)
        {
            AddGap(statements, measures);
            AddOptimism(statements, measures);
        }

        return measures;
    }

    private static void AddGap(StatementLog log, MeasureValues measures)
    {
        if (!log.StartValues.All(double.IsNaN))
        {
            measures.SetCurve(Measure.Gap, log.Gaps);
            measures[Measure.Gap] = log.Gaps[^1];
            measures[Measure.EpisodesToTenPercent] = EpisodesUntilWithin(0.1, log);
            measures[Measure.EpisodesToOnePercent] = EpisodesUntilWithin(0.01, log);
        }
    }

    private static void AddOptimism(StatementLog log, MeasureValues measures)
    {
        if (!log.SharesAbove.All(double.IsNaN))
        {
            measures.SetCurve(Measure.ShareAboveOptimal, log.SharesAbove);
            measures.SetCurve(Measure.MostAboveOptimal, log.MostAbove);
            measures[Measure.ShareAboveOptimal] = log.SharesAbove.Where(share => !double.IsNaN(share)).Average();
            measures[Measure.MostAboveOptimal] = log.MostAbove.Where(most => !double.IsNaN(most)).Max();
        }
    }

    /// <summary>
    /// The first checkpoint from which the policy is always stated, and within a share of the optimal cost.
    /// </summary>
    private static double EpisodesUntilWithin(double share, StatementLog log) =>
        Enumerable.Range(0, log.Gaps.Length).Reverse()
            .TakeWhile(k => log.Gaps[k] <= share * log.StartValues[k])
            .Select(k => (double)log.Episodes[k])
            .LastOrDefault(double.PositiveInfinity);
}
