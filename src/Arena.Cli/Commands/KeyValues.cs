namespace Arena.Cli.Commands;

/// <summary>Reads the words KEY=VALUE of a repeated flag.</summary>
internal static class KeyValues
{
    public static Dictionary<string, string> Parse(string[] words, string flag)
    {
        var values = new Dictionary<string, string>();
        foreach (var word in words)
        {
            if (word.Split('=', 2) is not [[_, ..] key, [_, ..] value])
            {
                throw new InputException($"{flag} is \"{word}\", but must be KEY=VALUE, such as rows=5.");
            }

            if (!values.TryAdd(key, value))
            {
                throw new InputException($"{flag} gives {key} twice.");
            }
        }

        return values;
    }
}
