using Arena.Models.Text;

namespace Arena.Models;

/// <summary>The options of a format whose files may hold a discounted problem or a continuous plant.</summary>
public sealed class ConversionOptions : IPluginOptions
{
    /// <summary>For <see cref="ModelConversion.WithRewards"/>.</summary>
    [Option("For a discounted problem: the chance that an episode goes on after a step.", Min = 0, Max = 1)]
    public double? Discount { get; init; }

    /// <summary>For <see cref="ModelConversion.ToDiscreteTime"/>.</summary>
    [Option("For a plant whose A and B are continuous: the time of one step.", Min = 0)]
    public double? Dt { get; init; }

    /// <summary>Reads the one option that a built-in format takes, and refuses any other.</summary>
    internal static double? Read(string key, string path, ModelRequest request)
    {
        if (request.Options.Keys.FirstOrDefault(given => given != key) is { } other)
        {
            throw new InputException($"{path}: this format has no option \"{other}\". It takes {key}.");
        }

        return !request.Options.TryGetValue(key, out var text) ? null
            : Numbers.TryParse(text, out var value, out _) ? value
            : throw new InputException($"{path}: {key} is \"{text}\", but must be a number.");
    }
}
