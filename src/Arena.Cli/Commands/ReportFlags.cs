using System.CommandLine;
using System.Globalization;
using Arena.Reporting.Figures;
using Arena.Tools.Comparing;

namespace Arena.Cli.Commands;

/// <summary>The flags that say what a report shows, and how.</summary>
internal sealed class ReportFlags
{
    public ReportFlags(Command command)
    {
        var agents = command.RepeatedFlag("--agents", "Shows only these agents, as in a,b.");
        var environments = command.RepeatedFlag("--environments", "Shows only these environments or families.");
        var labels =
            command.RepeatedFlag("--label", "NAME=LABEL, to show an agent or an environment under another name.");
        var baseline = command.Flag<string>("--baseline", "Gives each agent's paired difference from this one.");
        var x = Axis(command, "x", "episodes");
        var y = Axis(command, "y", "regret");
        var noTitles = command.Flag<bool>("--no-titles", "Leaves the titles and the mark (own) out of the figures.");
        Selection = parsed => new(agents(parsed), environments(parsed), labels(parsed), baseline(parsed));
        Style = parsed => new()
        {
            HidesTitles = noTitles(parsed),
            LogX = x(parsed).IsLog,
            LogY = y(parsed).IsLog,
            RangeX = x(parsed).Range,
            RangeY = y(parsed).Range,
        };
    }

    public Func<ParseResult, Selection> Selection { get; }

    public Func<ParseResult, FigureStyle> Style { get; }

    private static Func<ParseResult, (bool? IsLog, AxisRange Range)> Axis(Command command, string name, string shown)
    {
        var scale =
            new Option<string>($"--{name}-scale") { Description = $"The scale of {shown} in the figures of regret." }
            .AcceptOnlyFromAmong("linear", "log");
        command.Add(scale);
        var range = command.Flag<string>($"--{name}-range", "LOW:HIGH for that axis. Either end may be left out.");
        return parsed =>
        {
            bool? isLog = parsed.GetValue(scale) is { } word ? word == "log" : null;
            return (isLog, range(parsed) is { } text ? Parse($"--{name}-range", text, isLog == true) : default);
        };
    }

    private static AxisRange Parse(string flag, string text, bool isLog)
    {
        InputException Wrong() => new($"{flag} is \"{text}\", but must be LOW:HIGH with LOW below HIGH, as in "
            + (isLog ? "1:500. A logarithmic axis starts above 0." : "0:500."));
        double? End(string end) => end.Length == 0 ? null
            : double.TryParse(end, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                && Math.Abs(number) < 1e100 && (!isLog || number > 0) ? number
            : throw Wrong();
        var range = text.Split(':') is [var low, var high] ? new AxisRange(End(low), End(high)) : throw Wrong();
        return range.High - range.Low <= 1e-6 * Math.Abs(range.High ?? 0) || (range is { Low: null, High: <= 0 })
            ? throw Wrong() : range;
    }
}
