using System.Globalization;
using System.Text.Json;

namespace Arena.Cli.Terminal;

/// <summary>
/// The Python package, where it has started this command. It is told of progress and results in marked lines of
/// standard error, and asks for a stop through standard input. python/arena/_api/command.py is the other side.
/// </summary>
internal static class Caller
{
    private const string Variable = "ARENA_CALLER";
    private const char Mark = '\u001E';

    public static bool IsPresent { get; } = TakeVariable();

    /// <summary>Anything on standard input asks for a stop, and so does its end, when the caller has died.</summary>
    public static void CancelOnRequest(CancellationTokenSource stop)
    {
        void Listen()
        {
            Console.OpenStandardInput().ReadByte();
            stop.Cancel();
        }

        if (IsPresent)
        {
            new Thread(Listen) { IsBackground = true }.Start();
        }
    }

    public static void Tell(string key, string value)
    {
        if (IsPresent)
        {
            Console.Error.WriteLine($"{Mark}{{\"{key}\": \"{JsonEncodedText.Encode(value)}\"}}");
        }
    }

    public static void Tell(string key, int value) => Tell(key, value.ToString(CultureInfo.InvariantCulture));

    /// <summary>A command that a learner starts has no such caller.</summary>
    private static bool TakeVariable()
    {
        var isSet = Environment.GetEnvironmentVariable(Variable) is not null;
        Environment.SetEnvironmentVariable(Variable, null);
        return isSet;
    }
}
