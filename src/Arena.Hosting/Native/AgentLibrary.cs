using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace Arena.Hosting;

/// <summary>An option that a native library declares.</summary>
internal sealed record LibraryOption(string Name, string Default, string Description, string? Range);

/// <summary>A loaded native library that keeps the contract of include/arena.h.</summary>
internal sealed unsafe class AgentLibrary : IDisposable
{
    /// <summary>The latest ARENA_VERSION that this host knows.</summary>
    public const int Version = 1;

    private const string EntryPoint = "arena_describe_agent";

    private readonly nint handle;

    public AgentLibrary(string path)
    {
        try
        {
            handle = IsCutShort(path) ? throw new BadImageFormatException("it is cut short") : NativeLibrary.Load(path);
        }
        catch (Exception error) when (error is DllNotFoundException or BadImageFormatException)
        {
            throw new InputException($"{path} cannot be loaded: {error.Message.Trim().Split('\n')[^1]}.");
        }

        try
        {
            Functions = Describe(path);
        }
        catch (InputException)
        {
            Dispose();
            throw;
        }

        Description = Text(Functions.Description) ?? "";
        for (var option = Functions.Options; option is not null && Text(option->Name) is { } name; option++)
        {
            Options.Add(new(name, Text(option->Default) ?? "", Text(option->Description) ?? "", Text(option->Range)));
        }

        for (var next = Functions.DiagnosticNames; next is not null && Text(*next) is { } name; next++)
        {
            DiagnosticNames.Add(name);
        }
    }

    public NativeFunctions Functions { get; }

    public string Description { get; }

    public List<LibraryOption> Options { get; } = [];

    public List<string> DiagnosticNames { get; } = [];

    public static bool HasExtension(string path) =>
        Path.GetExtension(path).ToUpperInvariant() is ".SO" or ".DYLIB" or ".DLL";

    /// <summary>Looks for the entry point's name, so that no code of an unused library runs.</summary>
    public static bool IsOne(string path) => File.ReadAllBytes(path).AsSpan().IndexOf("arena_describe_agent"u8) >= 0;

    /// <summary>libmine.so and mine.dll both hold the agent mine.</summary>
    public static string NameOf(string path) =>
        Path.GetFileNameWithoutExtension(path) is var stem && stem is ['l', 'i', 'b', _, ..]
        && !path.EndsWith(".dll", StringComparison.OrdinalIgnoreCase) ? stem[3..] : stem;

    public void Dispose() => NativeLibrary.Free(handle);

    private static string? Text(nint address) => Marshal.PtrToStringUTF8(address);

    /// <summary>
    /// Linux would map such a file and then crash. A 64-bit ELF file says where its last table starts.
    /// </summary>
    private static bool IsCutShort(string path) => File.ReadAllBytes(path) is [0x7F, (byte)'E', _, _, 2, 1, ..] bytes
        && (bytes.Length < 0x40 || BinaryPrimitives.ReadUInt64LittleEndian(bytes.AsSpan(0x28)) > (ulong)bytes.Length);

    private NativeFunctions Describe(string path)
    {
        var found = NativeLibrary.TryGetExport(handle, EntryPoint, out var address)
            ? ((delegate* unmanaged<NativeFunctions*>)address)()
            : throw new InputException($"{path} does not export {EntryPoint}. Define it after including arena.h.");
        if (found is null || found->Version is < 1 or > Version)
        {
            throw new InputException(found is not null && found->Version > Version
                ? $"{path} was built against version {found->Version} of arena.h, but this Arena has {Version}. "
                    + "Rebuild it against this version, or install the Arena that it was built for."
                : $"{path}: {EntryPoint} must return an agent whose version is ARENA_VERSION.");
        }

        var playsTables = found->Act is not null && found->Observe is not null;
        var playsPlants = found->ActPositive is not null && found->ObservePositive is not null;
        return found->Create is not null && (playsTables || playsPlants) ? *found : throw new InputException(
            $"{path}: the agent needs create, and either act and observe, or act_positive and observe_positive.");
    }
}
