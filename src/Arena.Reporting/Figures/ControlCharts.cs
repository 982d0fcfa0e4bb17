using Arena.Reporting.Ranking;
using Arena.Reporting.Statistics;
using Arena.Results;

namespace Arena.Reporting.Figures;

/// <summary>The figures of one agent on a positive system: its trajectory, and the numbers of the theorems.</summary>
internal static class ControlCharts
{
    private const string OptimalDash = "3 3";

    /// <summary>Each is drawn from the diagnostics whose names start with its own and a colon.</summary>
    private static readonly (string Name, string Axis)[] Theorems =
        [("Theorem 1", "Entries of p(t) over those of p"), ("Corollary 1", "Cost of a step")];

    public static bool Draws(string diagnostic) =>
        Theorems.Any(theorem => diagnostic.StartsWith($"{theorem.Name}: ", StringComparison.Ordinal));

    /// <summary>Each figure that has a line, with the start of its files' name.</summary>
    public static IEnumerable<(string Name, Chart Chart)> Of(Board board, Standing row, Curves curves)
    {
        var span = row.Pairing.Environment.IsContinuing ? "run 0" : "the last episode of run 0";
        (string Name, Chart Chart)[] all =
        [
            ("states", new($"{row.Label}: x(t) in {span}", "Step", "State", Signals(curves.Trajectory, false))),
            ("inputs", new($"{row.Label}: u(t) in {span}", "Step", "Input", Signals(curves.Trajectory, true))),
            .. Theorems.Select(theorem => (theorem.Name, Bounded(board, row, curves, theorem.Name, theorem.Axis))),
        ];
        return all.Where(figure => figure.Chart.Series.Count > 0);
    }

    private static Series[] Signals(Trajectory? trajectory, bool ofInputs)
    {
        if (trajectory is null)
        {
            return [];
        }

        Series Line(string name, Style style, float[] values) => new(
            name,
            style,
            Array.ConvertAll(trajectory.Steps, step => (double)step),
            Array.ConvertAll(values, value => Alone(value)));
        return
        [
            .. from signal in trajectory.Signals.Where(signal => signal.IsInput == ofInputs).Index()
               let colour = Style.Of(signal.Index).Colour
               from line in new[]
               {
                   Line(signal.Item.Name, new(colour, ""), signal.Item.Values),
                   Line($"{signal.Item.Name}, optimal, same w", new(colour, OptimalDash), signal.Item.Optimal),
               }
               where line.Y.Length > 0
               select line,
        ];
    }

    private static Chart Bounded(Board board, Standing row, Curves curves, string theorem, string axis)
    {
        Series[] lines =
        [
            .. curves.Diagnostics.Where(curve => curve.Key.StartsWith($"{theorem}: ", StringComparison.Ordinal))
                .Select((curve, index) => new Series(
                    curve.Key[(theorem.Length + 2)..],
                    Style.Of(index) with { Dash = curve.Key.EndsWith("bound", StringComparison.Ordinal) ? "7 3" : "" },
                    [.. curves.Episodes.Select(episode => (double)episode)],
                    [.. curve.Value.Select(point => Alone(point.Count > 0 ? point.Mean : double.NaN))])),
        ];
        var values = lines.SelectMany(line => line.Y).Select(y => y.Mean).Where(mean => mean > 0).DefaultIfEmpty();
        return new($"{row.Label}: {theorem}, in the runs that meet its premise", Charts.TimeAxis(board), axis, lines)
        {
            LogX = true,
            IsZoomed = true,
            LogY = values.Max() > 10 * values.Order().ElementAt(values.Count() / 2),
        };
    }

    private static Estimate Alone(double value) => new(value, double.NaN, double.NaN);
}
