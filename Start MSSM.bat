@echo off
rem Double-click to open the dashboard. The work is done in launcher\start.py.
setlocal
title MSSM
set "STATUS=1"
if not exist "%~dp0launcher\start.py" goto not_unzipped
set "PYTHON=py -3"
call %PYTHON% -c pass >nul 2>&1
if not "%ERRORLEVEL%"=="0" set "PYTHON=python"
call %PYTHON% -c pass >nul 2>&1
if not "%ERRORLEVEL%"=="0" goto no_python
call %PYTHON% "%~dp0launcher\start.py" %*
set "STATUS=%ERRORLEVEL%"
goto end

:not_unzipped
echo This file needs the rest of its folder. Unzip or copy the whole folder, and double-click it there. 1>&2
goto end

:no_python
echo MSSM needs Python 3.11 to 3.14, 64-bit. Install it from python.org, and double-click this file again. 1>&2

:end
rem After a double click the window would close on the reason. With arguments, a script may be waiting.
if not "%STATUS%"=="0" if "%~1"=="" pause
exit /b %STATUS%
