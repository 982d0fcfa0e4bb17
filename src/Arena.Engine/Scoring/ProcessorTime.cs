using System.Runtime;
using System.Runtime.InteropServices;

namespace Arena.Engine;

/// <summary>A reading of the clocks of this process, in seconds.</summary>
internal readonly record struct ProcessorTime
{
    /// <summary>CLOCK_THREAD_CPUTIME_ID.</summary>
    private const int LinuxThreadClock = 3;

    private readonly (double Used, double Compiling) ofProcess;
    private readonly (double Used, double Compiling) ofThread;
    private readonly int thread;

    private ProcessorTime(int thread)
    {
        this.thread = thread;
        ofProcess = (Environment.CpuUsage.TotalTime.TotalSeconds, JitInfo.GetCompilationTime().TotalSeconds);
        ofThread = (ThreadSeconds(), JitInfo.GetCompilationTime(currentThread: true).TotalSeconds);
    }

    public static ProcessorTime Now => new(Environment.CurrentManagedThreadId);

    /// <summary>The processor time since an earlier reading: for compiling .NET code, and for all else.</summary>
    /// <remarks>
    /// The runtime gives the wall time of compiling, which on a busy machine is more than its processor time. So the
    /// work is at least what this thread's own clock shows.
    /// </remarks>
    public (double Working, double Compiling) Since(ProcessorTime earlier)
    {
        var used = ofProcess.Used - earlier.ofProcess.Used;
        var working = used - (ofProcess.Compiling - earlier.ofProcess.Compiling);
        var onThread = ofThread.Used - earlier.ofThread.Used - (ofThread.Compiling - earlier.ofThread.Compiling);
        working = Math.Max(0, thread == earlier.thread ? Math.Max(working, onThread) : working);
        return (working, Math.Max(0, used - working));
    }

    private static double ThreadSeconds() =>
        OperatingSystem.IsLinux() && ReadClock(LinuxThreadClock, out var time) == 0
            ? time.Seconds + (time.Nanoseconds / 1e9)
            : 0;

    [DllImport("libc", EntryPoint = "clock_gettime")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int ReadClock(int clock, out TimeSpec time);

    private readonly record struct TimeSpec(nint Seconds, nint Nanoseconds);
}
