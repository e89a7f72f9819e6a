import LoadFailure from '../components/load-failure';

<template><LoadFailure @error={{@model}} /></template>
