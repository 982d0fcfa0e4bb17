using System.Globalization;
using Arena.Hosting;
using Arena.Tournaments.Planning;
using static System.FormattableString;

namespace Arena.Cli.Tuning;

/// <summary>One option to tune, and the values that it may take.</summary>
internal sealed record SearchRange(string Key, double Low, double High, bool Logarithmic, bool Whole)
{
    /// <summary>The ranges that the user gives or else those that the agent declares, each checked.</summary>
    public static List<SearchRange> Of(Entrant agent, IReadOnlyList<string> given)
    {
        var options = agent.Plugin?.Options.Properties ?? [];
        List<SearchRange> ranges = given.Count > 0
            ? [.. given.Select(Parse)]
            :
            [
                .. from option in options
                   where option.Tune is not null
                   select new SearchRange(
                       option.Key, option.Tune!.Low, option.Tune.High, option.Tune.Logarithmic, false),
            ];
        if (ranges.Find(range => ranges.Count(other => Scalars.SameWord(other.Key, range.Key)) > 1) is { } repeated)
        {
            throw new InputException($"--range gives the option \"{repeated.Key}\" twice.");
        }

        return ranges.Count > 0
            ? ranges.ConvertAll(range => range.Checked(agent.Name, options))
            : throw new InputException(
                $"\"{agent.Name}\" declares no range to search. Mark an option with [Tune], "
                    + "or give --range KEY=LOW:HIGH.");
    }

    /// <summary>The value a share of the way from the low end, to a thousandth of the range.</summary>
    public string At(double share)
    {
        var value = Logarithmic ? Low * Math.Pow(High / Low, share) : Low + (share * (High - Low));
        var digits = Math.Clamp(2 - (int)Math.Floor(Math.Log10(Logarithmic ? value : High - Low)), 0, 15);
        return Invariant($"{Math.Clamp(Math.Round(value, Whole ? 0 : digits), Low, High)}");
    }

    private static SearchRange Parse(string text)
    {
        static bool IsNumber(string word, out double value) =>
            double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value);
        return text.Split('=', ':') is [var key, var from, var to, .. ([] or ["log"]) and var scale]
            && IsNumber(from, out var low) && IsNumber(to, out var high)
            ? new(key.Trim(), low, high, scale.Length > 0, false)
            : throw new InputException($"--range is \"{text}\", but must be KEY=LOW:HIGH or KEY=LOW:HIGH:log.");
    }

    private SearchRange Checked(string agent, IReadOnlyList<OptionProperty> options)
    {
        var option = options.FirstOrDefault(option => !option.TakesOtherKeys && Scalars.SameWord(option.Key, Key));
        var fault =
            option is null && !options.Any(other => other.TakesOtherKeys) ? "there is no such option"
            : option is not null && !option.IsWhole && option.ItemType != typeof(double) ? "the option is no number"
            : !(Low < High && double.IsFinite(High - Low)) ? "its ends must be finite, and the low one first"
            : Logarithmic && Low <= 0 ? "a logarithmic range must be positive"
            : option is not null && (Low < option.Declaration.Min || High > option.Declaration.Max
                || (option.IsWhole && !(double.IsInteger(Low) && double.IsInteger(High))))
                ? $"each end must be {option.Expected}"
            : null;
        return fault is null
            ? this with { Key = option?.Key ?? Key, Whole = option?.IsWhole ?? false }
            : throw new InputException(
                Invariant($"The range {Low} to {High} for the option \"{Key}\" of \"{agent}\": {fault}."));
    }
}
