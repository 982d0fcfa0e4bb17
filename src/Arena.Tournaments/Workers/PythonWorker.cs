using System.Runtime.InteropServices;
using System.Text.Json;
using Arena.Engine;
using Arena.Tournaments.Jobs;
using Microsoft.Win32.SafeHandles;

namespace Arena.Tournaments.Workers;

/// <summary>The function through which a Python interpreter that has loaded this assembly becomes a worker.</summary>
internal static class PythonWorker
{
    private static readonly PythonPlayer Player = new();

    [UnmanagedCallersOnly]
    public static nint Call(nint request) => JsonCall.Answer(
        request, parsed => parsed.Text("verb") == "connect" ? Connect(parsed) : Player.Answer(parsed));

    /// <summary>Answers with the pipe's handle, which a child that the learner forks must not keep open.</summary>
    private static object Connect(JsonElement request)
    {
        var handle = new SafeFileHandle((nint)request.GetProperty("lifeline").GetInt64(), ownsHandle: false);
        var pipe = WorkerProgram.Connect(request.Text("pipe"), new FileStream(handle, FileAccess.Read, bufferSize: 0));
        new Thread(() => WorkerProgram.Run(pipe, Player)) { IsBackground = true }.Start();
        return new { pipe = (long)pipe.SafePipeHandle.DangerousGetHandle() };
    }
}
