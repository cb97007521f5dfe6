@echo off
rem Runs Crowfoot on the bundled runtime, else on JAVA_HOME, else on the java in PATH.
rem JAVA_OPTS holds further options for the JVM.
setlocal DisableDelayedExpansion

set "CROWFOOT_JAVA=java.exe"
if defined JAVA_HOME set "CROWFOOT_JAVA=%JAVA_HOME%\bin\java.exe"
if exist "%~dp0..\runtime\bin\java.exe" set "CROWFOOT_JAVA=%~dp0..\runtime\bin\java.exe"
if exist "%CROWFOOT_JAVA%" goto run
where /q "%CROWFOOT_JAVA%" 2>nul && goto run
echo crowfoot: Java was not found. Install Java 17 or later, or set JAVA_HOME to it. 1>&2
exit /b 127

:run
set "CROWFOOT_TUNING=-XX:TieredStopAtLevel=1"
if "%~1"=="serve" set "CROWFOOT_TUNING="
"%CROWFOOT_JAVA%" -Xlog:disable -XX:+DisplayVMOutputToStderr -XX:-UsePerfData %CROWFOOT_TUNING% -Dsun.misc.unsafe.memory.access=allow %JAVA_OPTS% -jar "%~dp0..\lib\crowfoot-cli.jar" %*
exit /b %ERRORLEVEL%
