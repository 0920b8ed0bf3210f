using System.Runtime.InteropServices;
using System.Text;
using LgReliability.Cli;
using Microsoft.Win32.SafeHandles;

WarmUp.Start(args);
using var stopping = new CancellationTokenSource();
using var interrupt = PosixSignalRegistration.Create(PosixSignal.SIGINT, Stop);
using var terminate = PosixSignalRegistration.Create(PosixSignal.SIGTERM, Stop);
if (OperatingSystem.IsWindows() && !Console.IsOutputRedirected)
    Console.OutputEncoding = Encoding.UTF8;

var error = new StreamWriter(Console.OpenStandardError()) { AutoFlush = true };
var terminal = new Terminal(Console.OpenStandardInput, OpenOutput(), error, showsProgress: !Console.IsErrorRedirected, stopping.Token);
if (!Console.IsErrorRedirected)
    new Thread(() => terminal.ShowSignsOfLife(sharesScreen: !Console.IsOutputRedirected)) { IsBackground = true }.Start();
return App.Run(args, terminal);

// The work gets a moment to remove its unfinished files. One that is blocked on its input is then ended.
void Stop(PosixSignalContext signal)
{
    signal.Cancel = true;
    stopping.Cancel();
    _ = Task.Delay(TimeSpan.FromSeconds(1.5)).ContinueWith(_ => Environment.Exit(App.OtherFailure), TaskScheduler.Default);
}

// The console's own stream hides a closed pipe, and would let the work run on unread.
static Stream OpenOutput() =>
    !OperatingSystem.IsWindows()
    && Console.IsOutputRedirected
    && new FileStream(new SafeFileHandle(1, ownsHandle: false), FileAccess.Write, bufferSize: 0) is { CanSeek: false } pipe
        ? pipe
        : Console.OpenStandardOutput();
