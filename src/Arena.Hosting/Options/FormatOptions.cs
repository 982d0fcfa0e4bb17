using System.Text.Json;
using Arena.Models;
using Arena.Models.Text;

namespace Arena.Hosting;

/// <summary>The options that an environment passes on to the format of its model file.</summary>
internal static class FormatOptions
{
    /// <summary>
    /// A plugin's options, with those of the file's format in place of the dictionary that takes them.
    /// </summary>
    public static List<OptionProperty> Join(IReadOnlyList<OptionProperty> own, MapNode? given, PluginCatalog catalog)
    {
        var fileKey = own.Select(option => option.Declaration.ForFormatOf).FirstOrDefault(key => key is not null);
        var file = given?.Entries.FirstOrDefault(entry => Scalars.SameWord(entry.Key.Text, fileKey ?? "")).Value;
        var ofFormat = file is ScalarNode { Text: var path } ? Of(path, catalog) : [];
        return [.. own.Where(option => option.Declaration.ForFormatOf is null).Concat(ofFormat)];
    }

    /// <summary>The dictionary holds one text for each key, so a list is written as one.</summary>
    public static void FlattenLists(OptionValues values, IEnumerable<OptionProperty> ofFormat)
    {
        foreach (var option in ofFormat.Where(option => option.IsList && values.ContainsKey(option.Key)))
        {
            values[option.Key] = [JsonSerializer.Serialize(values[option.Key])];
        }
    }

    private static IEnumerable<OptionProperty> Of(string path, PluginCatalog catalog) =>
        ModelFiles.TakesConversionOptions(path) ? OptionSchema.PropertiesOf(typeof(ConversionOptions))
        : catalog.Find(PluginRole.ModelFormat, Gzip.FormatOf(path)) is { } format
        ? new Plugin(format).Options.Properties
        : [];
}
