using System.Globalization;
using Arena.Hosting;
using Arena.Models.Text;
using static System.FormattableString;

namespace Arena.Tools.Tuning;

/// <summary>Reads the ranges of an agent's options, and checks each against the option's type and limits.</summary>
internal sealed class RangeReader(string agent, ConfiguredPlugin? configured)
{
    private const string Forms = "KEY=LOW:HIGH, KEY=LOW:HIGH:log or KEY=A,B,C";

    private readonly IReadOnlyList<OptionProperty> options = configured?.Plugin.Options.Properties ?? [];

    /// <summary>The ranges of the flag --range.</summary>
    public List<SearchRange> Given(IReadOnlyList<string> texts)
    {
        List<SearchRange> ranges = [.. texts.Select(text => Parse(text, "--range"))];
        var repeated = ranges.Find(range => ranges.Count(other => other.Key == range.Key) > 1);
        return repeated is null
            ? ranges
            : throw new InputException($"--range gives the option \"{repeated.Key}\" twice.");
    }

    /// <summary>The ranges that the agent declares.</summary>
    public List<SearchRange> Declared()
    {
        var inWords = Ask(own => own.TuningRanges)
            .Select(range => Parse($"{range.Key}={range.Value}", $"A range that \"{agent}\" declares"));
        var marked =
            from option in options
            let tune = option.Tune
            where tune is not null
            select Checked(new(option.Key, tune.Low, tune.High, tune.Logarithmic, Whole: false));
        return [.. inWords.Concat(marked).DistinctBy(range => range.Key)];
    }

    /// <summary>The type of an option's value, or of its items; null if the agent does not say.</summary>
    public Type? TypeOf(string key) => Find(key)?.ItemType ?? Ask(own => own.OtherKeyTypes).GetValueOrDefault(key);

    /// <summary>The declared option of this key, or null.</summary>
    public OptionProperty? Find(string key) =>
        options.FirstOrDefault(option => !option.TakesOtherKeys && Scalars.SameWord(option.Key, key));

    private static bool IsNumber(string word, out double value) =>
        double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out value);

    private Dictionary<string, T> Ask<T>(Func<IPluginOptions, IReadOnlyDictionary<string, T>> question) =>
        configured?.Options is { } own ? configured.Plugin.Options.Guarded(() => question(own).ToDictionary()) : [];

    private SearchRange Parse(string text, string source)
    {
        if (text.Split('=', 2, StringSplitOptions.TrimEntries) is [{ Length: > 0 } key, var values])
        {
            if (values.Contains(','))
            {
                return Choices(key, values.Split(',', StringSplitOptions.TrimEntries));
            }

            if (values.Split(':') is [var from, var to, .. ([] or ["log"]) and var scale]
                && IsNumber(from, out var low) && IsNumber(to, out var high))
            {
                // A Python default such as 1 may stand for any number, which the user says by writing 0.0:1.0.
                var isWhole = TypeOf(key) == typeof(long)
                    && !values.Contains('.') && double.IsInteger(low) && double.IsInteger(high);
                return Checked(new(key, low, high, scale.Length > 0, isWhole));
            }
        }

        throw new InputException($"{source} is \"{text}\", but must be {Forms}.");
    }

    private NumberRange Checked(NumberRange range)
    {
        var (key, low, high, isLogarithmic, _) = range;
        var option = Find(key);
        var type = TypeOf(key) ?? typeof(double);
        var fault =
            option is null && !options.Any(other => other.TakesOtherKeys) ? "there is no such option"
            : type != typeof(double) && type != typeof(int) && type != typeof(long)
                ? $"the option is no number, so list its choices as {key}=A,B"
            : !(low < high && double.IsFinite(high - low)) ? "its ends must be finite, and the low one first"
            : isLogarithmic && low <= 0 ? "a logarithmic range must be positive"
            : option is not null && (low < option.Declaration.Min || high > option.Declaration.Max
                || (option.IsWhole && !(double.IsInteger(low) && double.IsInteger(high))))
                ? $"each end must be {option.Expected}"
            : null;
        return fault is null
            ? range with { Key = option?.Key ?? key, Whole = option?.IsWhole ?? range.Whole }
            : throw new InputException(
                Invariant($"The range {low} to {high} for the option \"{key}\" of \"{agent}\": {fault}."));
    }

    private ChoiceRange Choices(string key, string[] words)
    {
        var place = $"The choices {string.Join(',', words)}";
        if (words.Contains(""))
        {
            throw new InputException($"{place} for the option \"{key}\" of \"{agent}\": one is empty.");
        }

        var choices = Array.ConvertAll(words, word => Spelled(key, new(place, Line: 0, word, IsQuoted: true)));
        return choices.Distinct().Count() == choices.Length
            ? new(Find(key)?.Key ?? key, choices)
            : throw new InputException($"{place} for the option \"{key}\" of \"{agent}\": two are the same.");
    }

    /// <summary>Checks a choice, and spells it as the agent does.</summary>
    private string Spelled(string key, ScalarNode word)
    {
        var option = Find(key);
        if (option is null && TypeOf(key) == typeof(bool))
        {
            var flag = Scalars.Flag(word) ?? throw new InputException(
                Scalars.Wrong($"the option \"{key}\" of \"{agent}\"", word, "true or false", ""));
            return flag ? "true" : "false";
        }

        var faults = new List<string>();
        var values = new OptionBinder(agent, options, Environment.CurrentDirectory, faults)
            .Bind(new(word.File, Line: 0, [(word with { Text = key }, word)]));
        return faults.Count > 0 ? throw new InputException(faults[0])
            : option is null || option.IsList ? word.Text
            : OptionProperty.Show(option.Parse(values[option.Key]), file => file.FullName);
    }
}
