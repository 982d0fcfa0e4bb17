namespace Arena.Hosting;

/// <summary>What a user is told of one option.</summary>
/// <param name="Key">Its key in a tournament file.</param>
/// <param name="Meaning">What it does.</param>
/// <param name="Takes">What a right value is.</param>
/// <param name="Default">Its default as text; null if it is unset or an empty list.</param>
internal sealed record OptionHelp(string Key, string Meaning, string Takes, string? Default);
