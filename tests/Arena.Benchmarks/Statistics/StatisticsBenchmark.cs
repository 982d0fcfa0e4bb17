using Arena.Reporting;
using Arena.Reporting.Ranking;
using Arena.Reporting.Tests;
using Arena.Results;

namespace Arena.Benchmarks;

/// <summary>Measures the coverage of the intervals, and false wins, by resampling a results folder's runs.</summary>
internal sealed class StatisticsBenchmark
{
    /// <summary>A share of 5% then has a standard error of 1 point.</summary>
    private const int Trials = 500;

    /// <summary>A pair differs clearly if one pays at most this share of the other's regret.</summary>
    private const double ClearRatio = 0.5;

    /// <summary>The families of a suite's half. A heavy tail in each is the hardest case across environments.</summary>
    private const int Copies = 9;

    /// <summary>With more runs, the copies take too long to resample.</summary>
    private const int MaxRunsOfCopies = 100;

    private static readonly int[] RunCounts = [2, 3, 5, 10, 25, 30, 100, 300, 1000];

    private static readonly int[] InstanceCounts = [2, 3, 5, 10];

    private readonly Resampler resampler = new(1);
    private readonly Tally byRuns = new();
    private readonly Tally byInstances = new();

    public static void Run(string folder)
    {
        using var store = ResultStore.Open(folder);
        var families = Summary.Of(store.Latest).Boards
            .GroupBy(board => board.Environment.Family, ByName, (_, pools) => pools.ToArray()).ToArray();
        Pairing[][] singles = [.. families.Where(family => family.Length == 1).Select(family => family[0])];
        var benchmark = new StatisticsBenchmark();
        for (var trial = 0; trial < Trials; trial++)
        {
            Array.ForEach(RunCounts, runs => benchmark.SampleRuns(singles, runs));
            foreach (var family in families.Where(family => family.Length > 1))
            {
                Array.ForEach(InstanceCounts, instances => benchmark.SampleInstances(family, instances));
            }
        }

        benchmark.byRuns.Print("By runs");
        benchmark.byInstances.Print("By instances");
    }

    private static Pairing[] ByName(Board board) =>
        [.. board.Entered.OrderBy(pairing => pairing.Record.Agent, StringComparer.Ordinal)];

    private static IEnumerable<(int First, int Second)> Pairs(int agents) =>
        from first in Enumerable.Range(0, agents)
        from second in Enumerable.Range(0, agents)
        where first != second
        select (first, second);

    private static double TrueRatio(Pairing[][] pools, int first, int second) =>
        Math.Exp(pools.Average(pool => pool[first].LogRegret - pool[second].LogRegret));

    private void SampleRuns(Pairing[][] pools, int runs)
    {
        Draw[] draws = [.. pools.Select(pool => DrawFrom(pool, runs, null))];
        Array.ForEach(draws, draw => JudgeBoard(draw, runs));
        if (draws.Length > 1)
        {
            // Only the environments that every agent played.
            var agents = pools.Max(pool => pool.Length);
            JudgeAcross("Across", Array.FindAll(draws, draw => draw.Pools.Length == agents), runs);
        }

        if (draws.Length > 1 && runs <= MaxRunsOfCopies)
        {
            var copies = Enumerable.Range(0, Copies).Select(copy => DrawFrom(pools[0], runs, $"copy {copy}"));
            JudgeAcross("Copies of the first", [.. copies], runs);
        }
    }

    /// <summary>The agents of one environment get the same runs, as in a tournament.</summary>
    private Draw DrawFrom(Pairing[] pools, int runs, string? name)
    {
        var picks = pools.GroupBy(pool => pool.Record.Environment)
            .ToDictionary(same => same.Key, same => resampler.Pick(runs, same.Min(pool => pool.Finished)));
        Pairing Replay(Pairing pool, double factor) =>
            Resampler.Replay(pool, picks[pool.Record.Environment], factor, name);
        return new(
            pools,
            [.. pools.Select(pool => Replay(pool, 1))],
            Pairs(pools.Length).ToDictionary(
                pair => pair,
                pair => Replay(pools[pair.Second], Resampler.WorstCase(pools[pair.First], pools[pair.Second]))));
    }

    private void JudgeBoard(Draw draw, int runs)
    {
        foreach (var (pool, sample) in draw.Pools.Zip(draw.Samples))
        {
            byRuns.Add("Board: mean covered", runs, $"{pool.Record}", Resampler.Holds(sample.Regret, pool.Regret.Mean));
        }

        foreach (var (first, second) in Pairs(draw.Pools.Length))
        {
            var name = $"{draw.Pools[0].Record.Environment} {first} {second}";
            void Add(string measure, bool held) => byRuns.Add($"Board: {measure}", runs, name, held);
            var (one, other) = (draw.Samples[first], draw.Samples[second]);
            var truth = draw.Pools[first].Regret.Mean - draw.Pools[second].Regret.Mean;
            Add("false wins, worst case", Resampler.Wins(one, draw.BetterRivals[(first, second)]));
            if (truth > 0)
            {
                Add("false wins, real pairs", Resampler.Wins(one, other));
                var difference = Comparison.Among([one, other], isFinished: true)[0].Difference;
                Add("difference covered", Resampler.Holds(difference.Interval, truth));
            }
            else if (TrueRatio([draw.Pools], first, second) <= ClearRatio)
            {
                Add("clear wins declared", Resampler.Wins(one, other));
            }
        }
    }

    private void JudgeAcross(string label, Draw[] draws, int runs)
    {
        Pairing[][] pools = [.. draws.Select(draw => draw.Pools)];
        foreach (var (first, second) in Pairs(pools[0].Length))
        {
            void Add(string measure, bool held) => byRuns.Add($"{label}: {measure}", runs, $"{first} {second}", held);
            var candidate = draws.Select(draw => draw.Samples[first]);
            var worst = Resampler.Compare(candidate, draws.Select(draw => draw.BetterRivals[(first, second)]));
            var real = Resampler.Compare(candidate, draws.Select(draw => draw.Samples[second]));
            var truth = TrueRatio(pools, first, second);
            Add("false wins, worst case", worst.Established);
            if (truth > 1)
            {
                Add("false wins, real pairs", real.Established);
                Add("paired ratio covered", Resampler.Holds(real.Ratio, truth));
            }
            else if (truth <= ClearRatio)
            {
                Add("clear wins declared", real.Established);
            }
        }

        JudgeRatiosToBest(byRuns, label, runs, pools, draws.Select(draw => draw.Samples));
    }

    private void SampleInstances(Pairing[][] pools, int instances)
    {
        var family = pools[0][0].Environment.Family;
        Pairing Renamed(Pairing pool, int instance) => new(
            pool.Record with { Environment = $"{instance}" },
            pool.Environment with { Entry = pool.Environment.Entry with { Name = $"{instance}" } },
            pool.Values.Select((regret, run) =>
                new RunResult(run, RunStatus.Finished) { Measures = { [Measure.Regret] = regret } }));
        var samples = resampler.Pick(instances, pools.Length)
            .Select((pick, instance) => Array.ConvertAll(pools[pick], pool => Renamed(pool, instance))).ToArray();
        foreach (var (first, second) in Pairs(pools[0].Length).Where(pair => pair.First < pair.Second))
        {
            var pair = Resampler.Compare(samples.Select(all => all[first]), samples.Select(all => all[second]));
            var held = Resampler.Holds(pair.Ratio, TrueRatio(pools, first, second));
            byInstances.Add($"{family}: paired ratio covered", instances, $"{first} {second}", held);
        }

        JudgeRatiosToBest(byInstances, family, instances, pools, samples);
    }

    private static void JudgeRatiosToBest(
        Tally tally, string label, int size, Pairing[][] pools, IEnumerable<Pairing[]> samples)
    {
        var ranking = new SuiteRanking([.. samples.Select(sample => new Board("", sample))]);
        foreach (var (index, agent) in pools[0].Select(pool => pool.Record.Agent).Index())
        {
            var truth = Math.Exp(pools.Average(pool => pool[index].LogRegret - pool.Min(other => other.LogRegret)));
            var held = Resampler.Holds(ranking.RowOf(agent)!.Ratio, truth);
            tally.Add($"{label}: ratio to the best covered", size, agent, held);
        }
    }

    /// <summary>A sample of each agent's pool, and for each pair the second rescaled to be a hair better.</summary>
    private sealed record Draw(Pairing[] Pools, Pairing[] Samples, Dictionary<(int, int), Pairing> BetterRivals);
}
