using Arena.Hosting;
using Arena.Models.Text;

namespace Arena.Tournaments.Files;

/// <summary>The key <c>grid</c>: a list of values for each of some options. Each combination is one setting.</summary>
internal static class GridKey
{
    /// <summary>In an environment's grid, this key is the length of the runs.</summary>
    public const string Episodes = "episodes";

    /// <summary>A report compares every two agents, so its work grows as the square of this.</summary>
    private const int MaxSettings = 256;

    /// <summary>The entry once for each setting, the last option changing fastest; or alone, with no grid.</summary>
    public static IEnumerable<PluginRequest> Expand(PluginRequest entry, Section section, List<string> faults)
    {
        if (section.Map("grid") is not { } grid)
        {
            return [entry];
        }

        var found = FaultsOf(grid, entry.With).ToList();
        if (found.Count > 0)
        {
            faults.AddRange(found);
            return [];
        }

        IEnumerable<(ScalarNode Key, Node Value)[]> settings = [[]];
        foreach (var (key, values) in grid.Entries)
        {
            settings = settings.SelectMany(
                _ => ValuesOf(values), (earlier, value) => earlier.Append((key, value)).ToArray());
        }

        return settings.Select(setting => entry with
        {
            With = new(grid.File, grid.Line, [.. entry.With?.Entries ?? [], .. setting]),
            Grid = new(grid, setting),
        });
    }

    /// <summary>
    /// A setting's value of <see cref="Episodes"/>; null if it has none that is a number of episodes.
    /// </summary>
    public static int? EpisodesOf(PluginRequest setting) =>
        setting.Grid?.Values.FirstOrDefault(value => value.Key.Text == Episodes).Value is { } node
            ? (int?)Scalars.Whole(node, 1, TournamentSpec.MaxEpisodes, out _)
            : null;

    /// <summary>A setting's name. It holds nothing of the other settings, so that theirs can come and go.</summary>
    public static string NameOf(string entry, IReadOnlyDictionary<string, string> values) =>
        $"{entry} ({string.Join(' ', values.Select(option => $"{option.Key}={option.Value}"))})";

    /// <summary>Whether a name is that of one of an entry's settings.</summary>
    public static bool IsSettingOf(string entry, string name) =>
        name.StartsWith($"{entry} (", StringComparison.OrdinalIgnoreCase);

    /// <summary>A single value stands for a list of one.</summary>
    private static IReadOnlyList<Node> ValuesOf(Node node) => node switch
    {
        ListNode list => list.Items,
        ScalarNode { IsNull: true } => [],
        _ => [node],
    };

    private static IEnumerable<string> FaultsOf(MapNode grid, MapNode? with)
    {
        var count = grid.Entries.Aggregate(1.0, (product, option) => product * ValuesOf(option.Value).Count);
        if (count > MaxSettings || grid.Entries.Any(option => ValuesOf(option.Value).Count > MaxSettings))
        {
            var sizes = string.Join(" x ", grid.Entries.Select(option => ValuesOf(option.Value).Count));
            yield return $"{grid.Place}: the grid has {sizes} settings, but may have at most {MaxSettings}. "
                + "List fewer values, or search them with arena tune.";
            yield break;
        }

        if (grid.Entries.Count == 0)
        {
            yield return $"{grid.Place}: the grid is empty, but must list values, such as {{epsilon: [0.01, 0.1]}}.";
        }

        foreach (var (key, node) in grid.Entries)
        {
            // To a source file, k and K are two options. Two spellings of a declared one are refused when it is bound.
            if (with?.Entries.Any(other => other.Key.Text == key.Text) ?? false)
            {
                yield return $"{key.Place}: the option \"{key.Text}\" is in both with and grid. Keep one of them.";
            }

            var values = ValuesOf(node);
            if (values.Count == 0)
            {
                yield return $"{key.Place}: the grid has no values for \"{key.Text}\". List at least one.";
            }

            var repeats = values.OfType<ScalarNode>().GroupBy(MeaningOf).SelectMany(equals => equals.Skip(1));
            foreach (var repeat in repeats)
            {
                yield return $"{repeat.Place}: the grid repeats the value {repeat.Text} of \"{key.Text}\".";
            }
        }
    }

    /// <summary>Equal for 1 and 1.0, unless quotes make them text.</summary>
    private static object MeaningOf(ScalarNode value) =>
        !value.IsQuoted && Numbers.TryParse(value.Text, out var number, out _) ? number : value.Text;
}
