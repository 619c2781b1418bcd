using OpcBridge.Field.Exchanges;
using OpcBridge.Field.Modbus;

namespace OpcBridge.Field.Drivers;

internal enum TroubleKind
{
    Silent,

    /// <summary>Silent in time, but heard afterwards.</summary>
    Late,

    /// <summary>Has just identified itself, and is silent when asked for its readings.</summary>
    Withheld,
    Garbled,

    /// <summary>The reply does not suit the settings as last read, which may be out of date.</summary>
    Misshapen,

    /// <summary>The reply suits another range, or another format than the one last read.</summary>
    OtherRange,
    Refused,
    Untrusted,

    /// <summary>The module answers, but cannot be read as it is configured.</summary>
    Misconfigured,

    /// <summary>Nothing is wrong, and nothing is to be published: the reading has given way to a write for the same module.</summary>
    BrokenOff,
}

/// <summary>Why a module could not be read. Driver methods return null when there is none.</summary>
/// <param name="Kind">What follows from it.</param>
/// <param name="Message">What the module does, as the rest of a sentence that begins with its name.</param>
internal sealed record Trouble(TroubleKind Kind, string Message)
{
    public static Trouble Silent { get; } = new(TroubleKind.Silent, "does not answer.");

    public static Trouble Late { get; } = new(TroubleKind.Late, "answers too late. Raise the bus's timeout.");

    public static Trouble Withheld { get; } = new(TroubleKind.Withheld,
        "identifies itself but sends no readings in time. Raise the bus's timeout, and check the model against the label.");

    public static Trouble Garbled { get; } = new(TroubleKind.Garbled,
        "answers with damaged frames. Check the baud rate and parity, the termination, bias and shield, "
        + "and that no two modules share the address.");

    public static Trouble Misshapen { get; } = new(TroubleKind.Misshapen,
        "sends replies of the wrong shape. Check the model against the label; if it is right, characters are being lost, "
        + "so check the wiring, and that no two modules share the address.");

    public static Trouble Untrusted { get; } = new(TroubleKind.Untrusted,
        "cannot be told apart from late or unasked replies on the line. Raise the timeout for a slow module, or remove the second master.");

    public static Trouble BrokenOff { get; } = new(TroubleKind.BrokenOff, "has a write waiting.");

    public string Sentence => $"The module {Message}";

    public static Trouble Misconfigured(string message) => new(TroubleKind.Misconfigured, message);

    /// <summary>The trouble that an exchange's outcome stands for.</summary>
    public static Trouble? Of(Outcome outcome, Request request, ReadOnlySpan<byte> payload) => outcome switch
    {
        Outcome.Answered => null,
        Outcome.NoReply => Silent,
        Outcome.Garbled => Garbled,
        Outcome.Misshapen => Misshapen,
        Outcome.Untrusted => Untrusted,
        _ when request is not ModbusRequest => new(TroubleKind.Refused, $"refuses to {request.Meaning}. Check the model against the label."),
        Outcome.Unable => new(TroubleKind.Refused, $"fails to {request.Meaning} ({ModbusExceptions.Describe(payload[0])})."),
        _ => Misconfigured($"refuses to {request.Meaning} ({ModbusExceptions.Describe(payload[0])}). Check the model against the label."),
    };
}
