using System.Globalization;
using System.Text;
using Arena;
using Arena.Cli.Commands;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
Console.OutputEncoding = new UTF8Encoding(false);
var parsed = Root.Create().Parse(args.Length == 0 ? ["--help"] : args, new() { ResponseFileTokenReplacer = null });
try
{
    return parsed.Errors.Count > 0 && parsed.Action is System.CommandLine.Invocation.ParseErrorAction
        ? Fail(string.Join('\n', parsed.Errors.Select(error => error.Message)) + " See arena --help.", 2)
        : parsed.Invoke(new() { EnableDefaultExceptionHandler = false });
}
catch (InputException error)
{
    return Fail(error.Message, 2);
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException)
{
    return Fail(error.Message, 1);
}
catch (OperationCanceledException)
{
    Console.Error.WriteLine("\nStopped. Finished runs are stored, and the same command plays the rest.");
    return 130;
}

static int Fail(string message, int exitCode)
{
    foreach (var line in message.Split('\n'))
    {
        Console.Error.WriteLine(line.StartsWith(' ') ? line : $"error: {line}");
    }

    return exitCode;
}
