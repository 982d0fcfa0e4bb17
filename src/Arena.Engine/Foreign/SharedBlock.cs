using System.Runtime.InteropServices;

namespace Arena.Engine;

/// <summary>
/// Memory that a foreign caller owns, through which a step passes with no conversion. It holds six whole numbers of
/// 32 bits, then the step's cost, then any vectors. python/arena/_native.py has the same layout.
/// </summary>
internal readonly struct SharedBlock(nint address)
{
    private const int CostOffset = 6 * sizeof(int);
    private const int VectorOffset = CostOffset + sizeof(double);

    /// <summary>The number under which the run is known.</summary>
    public int Run => Marshal.ReadInt32(address, 0);

    /// <summary>Whether the caller's learner may choose any action of a space that is the same in all states.</summary>
    public bool PlaysWholeSpace => Marshal.ReadInt32(address, sizeof(int)) != 0;

    public int Action => Marshal.ReadInt32(address, 2 * sizeof(int));

    public void WriteState(int state) => Marshal.WriteInt32(address, 3 * sizeof(int), state);

    public void WriteProgress(int episodes, int checkpoints)
    {
        Marshal.WriteInt32(address, 4 * sizeof(int), episodes);
        Marshal.WriteInt32(address, 5 * sizeof(int), checkpoints);
    }

    public void WriteCost(double cost) => Marshal.WriteInt64(address, CostOffset, BitConverter.DoubleToInt64Bits(cost));

    public void WriteVector(int start, double[] values) =>
        Marshal.Copy(values, 0, address + VectorOffset + (start * sizeof(double)), values.Length);

    public void ReadVector(int start, double[] values) =>
        Marshal.Copy(address + VectorOffset + (start * sizeof(double)), values, 0, values.Length);
}
