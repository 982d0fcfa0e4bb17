using System.CommandLine;

namespace Arena.Cli.Commands;

internal static class Root
{
    public static RootCommand Create() => new("Benchmarks learners of stochastic shortest paths and positive systems.")
    {
        RunCommand.Create(),
        TuneCommand.Create(),
        SearchCommand.Create(),
        ListCommand.Create(),
        ReportCommand.Create(),
        ExportCommand.Create(),
        HistoryCommand.Create(),
        CompareCommand.Create(),
        PackCommand.Create(),
        VerifyCommand.Create(),
        ReplayCommand.Create(),
        SolveCommand.Create(),
        ConvertCommand.Create(),
        FitCommand.Create(),
        NewCommand.Create(),
        CheckCommand.Create(),
        SubmitCommand.Create(),
        MergeCommand.Create(),
    };
}
