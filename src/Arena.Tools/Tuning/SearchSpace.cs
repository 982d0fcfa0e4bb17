using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Arena.Hosting;
using Arena.Models.Text;
using Arena.Tournaments.Planning;

namespace Arena.Tools.Tuning;

/// <summary>The settings that an agent may be tuned to.</summary>
internal sealed class SearchSpace
{
    private readonly PluginRequest request;
    private readonly PluginResolver plugins;
    private readonly RangeReader reader;
    private readonly List<SearchRange> ranges;

    /// <summary>The values of the entry's grid as the file has them, since they may be lists or maps.</summary>
    private readonly Dictionary<(string Key, string Text), Node> written = [];

    /// <param name="entered">The agent, or every setting of its grid.</param>
    /// <param name="given">Each --range. They replace the declared ranges, and a grid's values for their keys.</param>
    /// <param name="plugins">Checks the settings.</param>
    public SearchSpace(IReadOnlyList<Entrant> entered, IReadOnlyList<string> given, PluginResolver plugins)
    {
        this.plugins = plugins;
        request = entered[0].Request;
        var name = entered[0].Record.Grid?.Entry ?? entered[0].Name;
        reader = new(name, entered[0].Plugin is null ? null : Configure(request));
        var ofGrid = RangesOfGrid(entered);
        var inOrderOfRank = given.Count > 0 ? reader.Given(given).Concat(ofGrid) : ofGrid.Concat(reader.Declared());
        ranges = [.. inOrderOfRank.DistinctBy(range => range.Key)];
        if (ranges.Count == 0)
        {
            throw new InputException(
                $"\"{name}\" declares no range to search. Mark an option with [Tune], or in Python set ARENA_TUNE, "
                + "or give --range KEY=LOW:HIGH or --range KEY=A,B,C.");
        }
    }

    public int Dimensions => ranges.Count;

    /// <summary>The number of settings, which may be infinite.</summary>
    public double Count => ranges.Aggregate(1.0, (product, range) => product * range.Count);

    /// <summary>The setting at a point of the unit cube.</summary>
    public Dictionary<string, string> At(double[] point) =>
        ranges.Zip(point).ToDictionary(axis => axis.First.Key, axis => axis.First.At(axis.Second));

    /// <summary>Every setting, if <see cref="Count"/> is finite.</summary>
    public Dictionary<string, string>[] All()
    {
        IEnumerable<Dictionary<string, string>> settings = [[]];
        foreach (var range in ranges)
        {
            settings = settings.SelectMany(
                _ => range.Values,
                (earlier, value) => new Dictionary<string, string>(earlier) { [range.Key] = value });
        }

        return [.. settings];
    }

    /// <summary>The agent at a setting. Throws an <see cref="InputException"/> if the agent refuses it.</summary>
    public PluginRequest RequestFor(Dictionary<string, string> setting)
    {
        ScalarNode Word(string text) => new(request.Place, Line: 0, text, IsQuoted: false);
        var options = setting.Select(option =>
            (Word(option.Key), written.GetValueOrDefault((option.Key, option.Value)) ?? Word(option.Value)));
        var kept = (request.With?.Entries ?? [])
            .Where(entry => !setting.ContainsKey(reader.Find(entry.Key.Text)?.Key ?? entry.Key.Text));
        var configured = Configure(request with { With = new(request.Place, Line: 0, [.. kept, .. options]) });

        // As overrides, the values draw no warning in each round that one of them has no effect.
        return request with { Grid = null, With = null, Overrides = configured.Values };
    }

    /// <summary>An option's value with its type: text stays text, even if it looks like a number.</summary>
    public JsonNode? ToJson(string key, string text)
    {
        var type = reader.TypeOf(key);
        var isList = reader.Find(key)?.IsList ?? false;
        if (!isList && (type == typeof(string) || type == typeof(FileInfo)))
        {
            return text;
        }

        try
        {
            return JsonNode.Parse(text);
        }
        catch (JsonException)
        {
            var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
            return isNumber && double.IsFinite(number) ? number : bool.TryParse(text, out var flag) ? flag : text;
        }
    }

    private ConfiguredPlugin Configure(PluginRequest setting) =>
        plugins.Resolve(setting, PluginRole.Agent).Single().Configured;

    private List<SearchRange> RangesOfGrid(IReadOnlyList<Entrant> entered)
    {
        var values = (
            from setting in entered
            where setting.Record.Grid is not null
            from option in setting.Record.Grid!.Values.Zip(setting.Request.Grid!.Values)
            select (option.First.Key, Text: option.First.Value, Node: option.Second.Value)).ToList();
        values.ForEach(value => written.TryAdd((value.Key, value.Text), value.Node));
        return
        [
            .. values.GroupBy(
                value => value.Key, value => value.Text, (key, texts) => new ChoiceRange(key, [.. texts.Distinct()])),
        ];
    }
}
