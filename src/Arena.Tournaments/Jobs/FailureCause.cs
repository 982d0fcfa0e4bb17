using System.Diagnostics;
using Arena.Engine;
using Arena.Hosting;

namespace Arena.Tournaments.Jobs;

/// <summary>Words an exception for the author of the plugin that threw it.</summary>
internal static class FailureCause
{
    private const int MaxFrames = 6;
    private const int MaxCharacters = 4000;

    /// <summary>A line with the cause, then the frames that lie in plugins' own code.</summary>
    public static string Of(Exception error)
    {
        while (error is TypeInitializationException or AggregateException && error.InnerException is { } inner)
        {
            error = inner;
        }

        var message = error.Message.Length > MaxCharacters ? error.Message[..MaxCharacters] : error.Message;
        if (error is RuleException or InputException)
        {
            return message;
        }

        var frames = new StackTrace(error, fNeedFileInfo: true)
            .GetFrames()
            .Where(frame => frame.GetMethod()?.DeclaringType is { } type && PluginAssembly.Owns(type.Assembly))
            .Take(MaxFrames)
            .Select(frame =>
                $"\n  at {frame.GetMethod()!.DeclaringType!.Name}.{frame.GetMethod()!.Name}"
                + (
                    frame.GetFileName() is { } file
                        ? $" in {Path.GetFileName(file)}, line {frame.GetFileLineNumber()}"
                        : ""
                )
            );
        return $"{error.GetType().Name}: {message.TrimEnd()}{string.Concat(frames)}";
    }
}
