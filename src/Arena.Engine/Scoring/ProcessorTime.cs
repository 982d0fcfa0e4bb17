using System.Runtime;

namespace Arena.Engine;

/// <summary>Seconds that this process has worked, on all its threads.</summary>
/// <param name="Working">For all but compiling.</param>
/// <param name="Compiling">For compiling .NET code.</param>
internal readonly record struct ProcessorTime(double Working, double Compiling)
{
    public static ProcessorTime Now
    {
        get
        {
            var compiling = JitInfo.GetCompilationTime().TotalSeconds;
            return new(Environment.CpuUsage.TotalTime.TotalSeconds - compiling, compiling);
        }
    }

    public static ProcessorTime operator -(ProcessorTime later, ProcessorTime earlier) =>
        new(later.Working - earlier.Working, later.Compiling - earlier.Compiling);
}
