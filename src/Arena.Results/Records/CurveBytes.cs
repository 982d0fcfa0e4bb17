using System.Buffers.Binary;
using System.Numerics;

namespace Arena.Results;

/// <summary>
/// Writes a curve exactly, in about half of its size. Each value is taken XOR the one before, which leaves zeros in the
/// high bytes where the two are close. Half a byte for each value says how many of its low bytes follow.
/// </summary>
internal static class CurveBytes
{
    /// <summary>
    /// The length is written as its complement, which tells it from the plain arrays of earlier formats.
    /// </summary>
    public static void Write(BinaryWriter writer, double[] curve)
    {
        var sizeBytes = (curve.Length + 1) / 2;
        var bytes = new byte[sizeBytes + (sizeof(ulong) * curve.Length)];
        var end = sizeBytes;
        var before = 0UL;
        for (var k = 0; k < curve.Length; k++)
        {
            var bits = BitConverter.DoubleToUInt64Bits(curve[k]);
            var size = sizeof(ulong) - (BitOperations.LeadingZeroCount(bits ^ before) / 8);
            BinaryPrimitives.WriteUInt64LittleEndian(bytes.AsSpan(end), bits ^ before);
            bytes[k / 2] |= (byte)(size << (4 * (k % 2)));
            end += size;
            before = bits;
        }

        writer.Write(~curve.Length);
        writer.Write(bytes, 0, end);
    }

    /// <summary>Reads what follows the length, and returns the number of bytes that this took.</summary>
    public static int Read(ReadOnlySpan<byte> bytes, Span<double> curve)
    {
        var position = (curve.Length + 1) / 2;
        var bits = 0UL;
        for (var k = 0; k < curve.Length; k++)
        {
            var size = (bytes[k / 2] >> (4 * (k % 2))) & 0xF;
            if (size > 0)
            {
                // A detail always has at least eight more bytes after its curves.
                var change = BinaryPrimitives.ReadUInt64LittleEndian(bytes[position..]);
                bits ^= change & (ulong.MaxValue >> (64 - (8 * size)));
                position += size;
            }

            curve[k] = BitConverter.UInt64BitsToDouble(bits);
        }

        return position;
    }
}
