@echo off
rem Starts the dyad command. JAVA_HOME picks the JDK, and DYAD_OPTS adds JVM flags, such as -Xmx8g.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
set "TORNADO="
if not exist "%TORNADOVM_HOME%\tornado-argfile" goto run
for %%a in (%*) do (
  if "%%~a"=="tornado" set TORNADO="@%TORNADOVM_HOME%\tornado-argfile" --module-path "%TORNADOVM_HOME%\share\java\tornado" -Dtornado.recover.bailout=false
)
:run
"%JAVA%" %TORNADO% --add-modules jdk.incubator.vector --enable-native-access=ALL-UNNAMED -Dsun.misc.unsafe.memory.access=allow %DYAD_OPTS% -cp "%~dp0..\lib\*" io.dyad.cli.Main %*
exit /b %ERRORLEVEL%
