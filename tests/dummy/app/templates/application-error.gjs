import LoadFailure from '../components/load-failure';
import NetworkSwitch from '../components/network-switch';

<template>
  <main class="alone"><LoadFailure @error={{@model}} /><NetworkSwitch /></main>
</template>
