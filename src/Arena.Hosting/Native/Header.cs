using System.Runtime.InteropServices;

namespace Arena.Hosting;

// The structures of include/arena.h, field for field.

/// <summary>arena_run.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct NativeRun
{
    public ulong* Random;
    public double* Options;
    public nint* OptionTexts;
    public int IsPositive;
    public int Episodes;
    public int StepLimit;
    public int IsContinuing;
    public int Horizon;
    public int States;
    public int* FirstChoice;
    public double* Costs;
    public int* FirstLimit;
    public int* LimitColumns;
    public double* LimitValues;
}

/// <summary>arena_option.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly struct NativeOption
{
    public readonly nint Name;
    public readonly nint Default;
    public readonly nint Description;
    public readonly nint Range;
}

/// <summary>arena_agent.</summary>
[StructLayout(LayoutKind.Sequential)]
internal readonly unsafe struct NativeFunctions
{
    public readonly int Version;
    public readonly nint Description;
    public readonly NativeOption* Options;
    public readonly nint* DiagnosticNames;
    public readonly delegate* unmanaged<NativeRun*, nint> Create;
    public readonly delegate* unmanaged<nint, void> Destroy;
    public readonly delegate* unmanaged<nint, int, void> BeginEpisode;
    public readonly delegate* unmanaged<nint, int, int> Act;
    public readonly delegate* unmanaged<nint, int, int, double, int, int, void> Observe;
    public readonly delegate* unmanaged<nint, double*, double*, void> ActPositive;
    public readonly delegate* unmanaged<nint, double*, double*, double, double*, int, void> ObservePositive;
    public readonly delegate* unmanaged<nint, double*, void> Diagnostics;
    public readonly delegate* unmanaged<nint, double*, void> Policy;
    public readonly delegate* unmanaged<nint, double*, void> QValues;
}
