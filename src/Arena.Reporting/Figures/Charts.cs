using Arena.Reporting.Grids;
using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;
using Arena.Reporting.Tables;
using Arena.Results;

namespace Arena.Reporting.Figures;

/// <summary>Makes a tournament's charts. An agent has the same style in all of them.</summary>
internal sealed class Charts(IResults results, Summary summary)
{
    private const string LimitSuffix = " limit";

    /// <summary>With a greater ratio between two agents, a linear axis presses the better one flat.</summary>
    private const double WidestLinear = 15;

    private readonly Dictionary<Pairing, Curves> curves = [];

    public static string TimeAxis(Board board) => board.Environment.IsContinuing ? "Step" : "Episode";

    public Curves CurvesOf(Standing row)
    {
        if (!curves.TryGetValue(row.Pairing, out var known))
        {
            known = new(row.Pairing.Environment, results.Runs(row.Pairing.Record, withDetail: true));
            curves.Add(row.Pairing, known);
        }

        return known;
    }

    /// <summary>The mean over all runs of a family's instances. They are not independent, so it has no band.</summary>
    public Chart Regret(Family family)
    {
        Series LineOf(Pairing[] pairings)
        {
            var runs = pairings.SelectMany(pairing => results.Runs(pairing.Record, withDetail: true));
            var pooled = new Curves(pairings[0].Environment, runs);
            var agent = pairings[0].Record.Agent;
            return new(
                Pairing.LegendOf(Format.Covering(agent, pairings.Length, family.Boards.Length), pairings),
                pairings[0].IsReference ? Style.Reference : StyleOf(agent),
                [.. pooled.Episodes.Select(episode => (double)episode)],
                [.. pooled.Regret.Select(point => new Estimate(point.Mean, double.NaN, double.NaN))])
            {
                IsOwn = pairings[0].IsOwn,
            };
        }

        Series[] lines = [.. family.ByAgent.Select(Family.Finished).Where(some => some.Length > 0).Select(LineOf)];
        var finals = lines.Select(line => line.Y[^1].Mean).Where(final => final != 0).DefaultIfEmpty().ToList();
        var isWide = finals.Min() > 0 && finals.Max() > WidestLinear * finals.Min();
        var measure = family.Boards[0].CurveMeasure;
        var title = $"{family.Name}: mean {measure} over all instances";
        return new(title, TimeAxis(family.Boards[0]), $"Cumulative {measure}", lines)
        {
            LogY = isWide,
            LogFloor = isWide ? finals.Min() / 2 : 0,
        };
    }

    /// <summary>The axis is logarithmic where the worst agent would press the others flat.</summary>
    public Chart Regret(Board board)
    {
        var finals =
            board.Ranked.Where(row => !row.Pairing.PaysNothing).Select(row => row.Pairing.Regret.Mean).ToList();
        var isWide = finals.Count > 1 && board.Ranked.All(row => row.Pairing.Floor == 0)
            && finals.Max() > WidestLinear * finals.Min();
        return new(
            $"{board.Name}: mean {board.CurveMeasure} with 95% bands",
            TimeAxis(board),
            $"Cumulative {board.CurveMeasure}",
            [
                .. Played(board).Select(row => Band(board, row, CurvesOf(row).Regret, row.Pairing.Floor)),
                .. References(board),
            ])
        {
            LogY = isWide,
            LogFloor = isWide ? finals.Min() / 2 : 0,
        };
    }

    public Chart Realized(Board board) => new(
        $"{board.Name}: mean realized regret with 95% bands",
        TimeAxis(board),
        "Cumulative realized regret",
        [.. Played(board).Select(row => Band(board, row, CurvesOf(row).Realized, double.NegativeInfinity))]);

    /// <summary>The quantiles of final regret, which show a long tail where a box would hide it.</summary>
    public Chart Spread(Board board)
    {
        double[] percents = [.. Enumerable.Range(0, 101).Select(percent => (double)percent)];
        var rows = Played(board).Where(row => !row.Pairing.IsReference).ToArray();
        Series LineOf(Standing row) => Line(
            row.Legend, StyleOf(board, row), percents, percent => Sorted.Quantile(row.Pairing.Ordered, percent / 100));
        var lines = rows.Select(row => LineOf(row) with { IsOwn = row.Pairing.IsOwn });
        var title = $"{board.Name}: spread of final {board.Measure}";
        return new(title, "Percentile of runs", $"Final {board.Measure}", [.. lines])
        {
            LogY = rows.All(row => row.Pairing.Median > 0 && !row.Pairing.PaysNothing)
                && rows.Max(row => row.Pairing.Ordered[^1]) > 10 * rows.Min(row => row.Pairing.Ordered[0]),
        };
    }

    public IEnumerable<Chart> Diagnostics(Board board)
    {
        var names = Played(board).SelectMany(row => CurvesOf(row).Diagnostics.Keys).Distinct()
            .Where(name => !name.StartsWith(Curves.ReferencePrefix, StringComparison.Ordinal))
            .Where(name => !ControlCharts.Draws(name)).ToArray();
        return names.Except(names.Select(name => name + LimitSuffix)).Select(name => Diagnostic(board, name));
    }

    /// <summary>The share of all environments in which an agent played, and is within a factor of the best.</summary>
    public Chart Profile(SuiteRanking ranking)
    {
        var agents = ranking.Rows;

        // The axis ends where half the agents have all their environments, so that a hopeless one cannot stretch it.
        var worst = agents.Select(agent => agent.Ratios.Where(double.IsFinite).Append(1).Max()).Order().ToList();
        var widest = Math.Max(10, 1.1 * worst[worst.Count / 2]);
        double[] factors = [.. Enumerable.Range(0, 201).Select(step => Math.Pow(widest, step / 200.0))];
        string NameOf(Overall row) => Format.Covering(row.Agent, row.Ratios.Length, ranking.Environments);
        Series LineOf(Overall row) => Line(
            Pairing.LegendOf(NameOf(row), row.Contestant.Pairings),
            StyleOf(row.Agent),
            factors,
            factor => (double)row.Ratios.Count(ratio => ratio <= factor) / ranking.Environments);
        var lines = agents.Select(row => LineOf(row) with { IsOwn = row.Contestant.IsOwn });
        return new("Performance profiles", "Factor of the least mean regret", "Share of environments", [.. lines])
        {
            LogX = true,
        };
    }

    public Chart Against(Scaling scaling)
    {
        var lines = scaling.Lines.Select(line =>
            new Series(Pairing.LegendOf(line.Agent, line.Pairings), StyleOf(line.Agent), scaling.Points, line.Points)
            {
                IsOwn = line.Pairings[0].IsOwn,
            });
        var references = scaling.References.Select(reference => new Series(
            reference.Name,
            Style.Threshold,
            scaling.Points,
            [.. reference.Values.Select(value => new Estimate(value, double.NaN, double.NaN))]));
        var axis = scaling.Fact.AxisLabel!;
        return new($"{scaling.Subject}: regret against {axis}", axis, "Mean regret", [.. lines, .. references])
        {
            LogX = true,
            LogY = true,
        };
    }

    public Style StyleOf(Board board, Standing row) => row.Pairing.IsReference ? Style.Reference
        : board.IsMixed ? Style.Of(summary.Pairings.TakeWhile(pairing => pairing != row.Pairing).Count())
        : StyleOf(row.Pairing.Record.Agent);

    private static IEnumerable<Standing> Played(Board board) => board.Standings.Where(row => row.Pairing.Finished > 0);

    private static Series Line(string name, Style style, double[] x, Func<double, double> y) =>
        new(name, style, x, [.. x.Select(value => new Estimate(y(value), double.NaN, double.NaN))]);

    private Chart Diagnostic(Board board, string name)
    {
        var lines = new List<Series>();
        var limits = new List<Series>();
        foreach (var row in Played(board))
        {
            if (CurvesOf(row).Diagnostics.TryGetValue(name, out var curve))
            {
                var floor = curve.All(point => point.Mean >= 0) ? 0 : double.NegativeInfinity;
                lines.Add(Band(board, row, curve, floor));
            }

            if (CurvesOf(row).Diagnostics.TryGetValue(name + LimitSuffix, out var limit)
                && Band(board, row, limit, double.NegativeInfinity) is var level
                && !limits.Any(other => other.Y[^1].Mean.Equals(level.Y[^1].Mean)))
            {
                var owner = limits.Count > 0 ? $" ({row.Label})" : "";
                limits.Add(level with { Name = name + LimitSuffix + owner, Style = Style.Reference, IsOwn = false });
            }
        }

        if (summary.Manifest.Thresholds.TryGetValue(name, out var threshold))
        {
            limits.Add(Line($"threshold {Format.Number(threshold)}", Style.Threshold, lines[0].X, _ => threshold));
        }

        var means = lines.Concat(limits).SelectMany(line => line.Y)
            .Select(y => y.Mean).Where(double.IsFinite).ToArray();
        return new($"{board.Name}: {name}", TimeAxis(board), name, [.. lines, .. limits])
        {
            LogY = means.Length > 0 && means.Min() > 0 && means.Max() > 20 * means.Min(),
        };
    }

    private Series Band(Board board, Standing row, Moments[] curve, double floor) => new(
        row.Legend,
        StyleOf(board, row),
        [.. CurvesOf(row).Episodes.Select(episode => (double)episode)],
        [.. curve.Select(point => point.Interval(floor))])
    {
        IsOwn = row.Pairing.IsOwn,
    };

    /// <summary>The curves that the environment gives to compare regret with.</summary>
    private IEnumerable<Series> References(Board board) =>
        from row in Played(board).Take(1)
        from curve in CurvesOf(row).Diagnostics
        where curve.Key.StartsWith(Curves.ReferencePrefix, StringComparison.Ordinal)
        select Band(board, row, curve.Value, floor: 0) with
        {
            Name = curve.Key[Curves.ReferencePrefix.Length..],
            Style = Style.Threshold,
            IsOwn = false,
        };

    private Style StyleOf(string agent) =>
        Style.Of(summary.Manifest.Agents.TakeWhile(entry => entry.Name != agent).Count());
}
